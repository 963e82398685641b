// A result folder that is being written. Files are staged and then moved in together, so a run
// that stops early leaves the earlier results whole. The folder lists the files that wallflow
// wrote, and no other is ever replaced or removed.
#pragma once

#include <filesystem>
#include <map>
#include <mutex>
#include <string>
#include <string_view>
#include <vector>

#include "base/files.hpp"

namespace wallflow::framework {

/// The sub-folder in which a scan stores its points.
inline constexpr const char* scan_marker = "scan-state";

class OutputFolder {
 public:
  enum class Mode {
    replace,  ///< new results: all that wallflow wrote here before goes
    scan,     ///< as `replace`, where a scan may have stored its points
    update,   ///< a new report on the same results: only the old report and figures go
    extend,   ///< more files beside whatever is here: nothing goes
  };

  /// Makes the folder and locks it. Throws InputError if it cannot be written, is in use, or holds
  /// a file of the user's under one of `names`, or another that all results need. Open it before
  /// solving, to fail early.
  OutputFolder(std::filesystem::path folder, Mode mode, std::vector<std::string> names = {});
  OutputFolder(const OutputFolder&) = delete;
  OutputFolder& operator=(const OutputFolder&) = delete;
  ~OutputFolder();

  /// Stages a file, from any thread. `name` is relative, as in "figures/friction.svg".
  void add(const std::string& name, std::string_view bytes);
  /// Any file that appears below this folder is staged too.
  [[nodiscard]] const std::filesystem::path& staging() const { return staging_; }
  void commit();

  [[nodiscard]] const std::filesystem::path& path() const { return folder_; }

 private:
  /// Each file's name and the fingerprints of what wallflow wrote there.
  using Manifest = std::multimap<std::string, std::string>;

  static std::string manifest_text(const Manifest& manifest);
  [[nodiscard]] bool untouched(const Manifest& manifest, const std::string& name) const;
  void set_aside(const std::string& name) const;

  std::filesystem::path folder_;
  std::filesystem::path staging_;
  Mode mode_;
  bool created_ = false;
  Descriptor lock_;
  Manifest manifest_;
  /// The fingerprints from `add`, so that `commit` need not read those files back.
  std::map<std::string, std::string> added_;
  std::mutex adding_;
};

}  // namespace wallflow::framework
