// A scan's folder scan-state/. Its file `scan` says which scan this is, and each *.journal has one
// line for each finished point. Every line starts with a checksum, so a torn one is passed over.
#pragma once

#include <cstddef>
#include <cstdint>
#include <filesystem>
#include <functional>
#include <string>
#include <vector>

#include "base/files.hpp"
#include "scan/record.hpp"
#include "wallflow/errors.hpp"

namespace wallflow::framework {

/// A scan as it is asked for, or as it is stored.
struct ScanInput {
  ScanHead head;
  /// Starts at the first row. Each call of what it returns gives the next.
  std::function<std::function<InputRow()>()> rows;
  /// Whether it has the recipe of a stored scan that kept only a seal of its own.
  std::function<bool(const ScanHead& stored)> fits_seal = {};
};

/// Throws InputError if the folder holds no scan, or one that is damaged or too new.
ScanInput stored_scan(const std::filesystem::path& folder);

class InUse : public InputError {
 public:
  using InputError::InputError;
};

class Store {
 public:
  enum class Access {
    whole,
    shard,
    crew,  ///< as `shard`, but it waits while another writes the scan's files
    look,  ///< takes no lock, so a scan may be running
  };

  /// With `wanted`, the folder is made to hold that scan, with the finished points of the one that
  /// it continues. Throws InputError if it holds another, or is in use.
  Store(const std::filesystem::path& folder, Access access, const ScanInput* wanted = nullptr);

  [[nodiscard]] const ScanInput& scan() const { return scan_; }
  [[nodiscard]] const ScanHead& head() const { return scan_.head; }
  [[nodiscard]] bool has(std::size_t row) const {
    return row < places_.size() && places_[row].journal >= 0;
  }
  [[nodiscard]] bool succeeded(std::size_t row) const { return has(row) && places_[row].ok; }
  [[nodiscard]] Record read(std::size_t row) const;

  /// Opens and locks the journal that `append` writes to.
  void write_to(const std::string& name);
  /// The same, and reads what others have added to it since. Returns whether they have.
  bool take_over(const std::string& name);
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
  ScanInput scan_;
  std::vector<std::filesystem::path> journals_;
  std::map<std::filesystem::path, std::int64_t> read_to_;  ///< the bytes of each that are known
  std::vector<Place> places_;
  Descriptor own_;
  int own_index_ = -1;
};

}  // namespace wallflow::framework
