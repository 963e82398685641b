// A scan's folder scan-state/. Its file `scan` says which scan this is, and each *.journal has one
// line for each finished point. Every line starts with a checksum, so a torn one is passed over.
#pragma once

#include <cstddef>
#include <cstdint>
#include <filesystem>
#include <functional>
#include <string>
#include <vector>

#include <map>
#include "base/files.hpp"
#include "scan/record.hpp"

namespace wallflow::framework {

/// All that scan.tsv and the report need, apart from the rows.
struct ScanHead {
  std::string identity;
  std::size_t size = 0;
  std::string command;  ///< "run" or "velocity"
  std::string title;
  std::string recipe;  ///< resolved, for one of the points
  std::string source;  ///< the name of the points' file
  Fields names;
  std::string roles;  ///< for each column, 'k' if it is a key and '-' if it is only carried
  std::vector<Reference> citations;
  /// The fingerprints, by name, of the files that cells name and of the user's own plugins.
  std::map<std::string, std::string> files = {}, plugins = {};
};

/// Throws InputError unless `folder`, whose head is `stored`, holds the scan `wanted`. A plugin
/// that differs gets only a warning, since a new release or a mended crash needs it built again.
void require_same_scan(const std::filesystem::path& folder, const ScanHead& stored,
                       const ScanHead& wanted);

struct InputRow {
  std::size_t line = 0;
  Fields cells;
};

class Store {
 public:
  enum class Access { whole, shard };

  /// Opens and locks a scan's folder. Throws InputError if it is in use, damaged or too new.
  Store(const std::filesystem::path& folder, Access access);
  /// Makes `folder` hold this scan, unless it does already. Throws InputError if it holds another.
  static void found(const std::filesystem::path& folder, const ScanHead& head,
                    const std::function<InputRow()>& next_row);

  [[nodiscard]] const ScanHead& head() const { return head_; }
  /// Gives the input's rows in order, one for each call.
  [[nodiscard]] std::function<InputRow()> input_rows() const;

  [[nodiscard]] bool has(std::size_t row) const { return places_[row].journal >= 0; }
  [[nodiscard]] bool succeeded(std::size_t row) const { return places_[row].ok; }
  [[nodiscard]] Record read(std::size_t row) const;

  /// Opens and locks the journal that `append` writes to.
  void write_to(const std::string& name);
  void append(const Record& record);

 private:
  struct Place {
    std::int64_t offset = 0;
    int journal = -1;
    bool ok = false;
  };

  void index(const std::filesystem::path& journal);
  void note(const Record& record, int journal, std::int64_t offset);

  std::filesystem::path state_;
  Descriptor lock_;
  ScanHead head_;
  std::vector<std::filesystem::path> journals_;
  std::vector<Place> places_;
  Descriptor own_;
  int own_index_ = -1;
};

}  // namespace wallflow::framework
