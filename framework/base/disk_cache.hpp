// Bytes that are kept between runs. Any file of it may be deleted, damaged or written by several
// processes at once: what cannot be read whole, under its own key, is not there.
#pragma once

#include <optional>
#include <string>
#include <string_view>

namespace wallflow::framework {

class DiskCache {
 public:
  /// In $WALLFLOW_CACHE, or else in the user's cache folder. `stamp` stands for the code that
  /// made the entries, and is a part of every key.
  explicit DiskCache(std::string stamp);

  [[nodiscard]] std::optional<std::string> load(const std::string& key) const;
  /// Does nothing if it cannot.
  void store(const std::string& key, std::string_view bytes) const;

 private:
  [[nodiscard]] std::string heading(const std::string& key) const;
  void prune() const;

  std::string folder_;  ///< empty if nothing is kept
  std::string stamp_;
};

}  // namespace wallflow::framework
