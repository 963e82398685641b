// A group of an HDF5 file that is being either written or read. One function can then name the
// members of a struct for both directions. In reading, a member that is absent keeps its default.
#pragma once

#include <cstddef>
#include <cstdint>
#include <filesystem>
#include <functional>
#include <map>
#include <string>
#include <vector>

#include "data/table.hpp"

namespace wallflow::framework {

class Archive {
 public:
  using Describe = std::function<void(Archive&)>;

  /// The bytes of a file.
  static std::string write(const Describe& describe);
  /// Throws InputError if the file is damaged.
  static void read(const std::filesystem::path& file, const Describe& describe);

  [[nodiscard]] bool writing() const { return writing_; }

  /// Attributes of the group. A unit becomes the attribute NAME_unit.
  void value(const std::string& name, double& number, const std::string& unit = {});
  void value(const std::string& name, int& number);
  void value(const std::string& name, bool& flag);
  void value(const std::string& name, std::string& text);
  void value(const std::string& name, std::vector<std::string>& texts);
  /// A sub-group with one attribute for each entry.
  void value(const std::string& name, std::map<std::string, double>& numbers);
  void value(const std::string& name, std::map<std::string, std::string>& words);

  /// A dataset with the attribute `unit`.
  void array(const std::string& name, std::vector<double>& values, const std::string& unit);
  void array(const std::string& name, std::vector<int>& numbers);
  void array(const std::string& name, std::vector<std::string>& texts);
  /// A matrix padded with NaN, and the length of each row as NAME_size.
  void array(const std::string& name, std::vector<std::vector<double>>& rows,
             const std::string& unit);
  void dataset(Array& data);

  /// Some rows of a dataset that has `total`, which is made with the first of them. Only to write.
  void put_rows(const std::string& name, std::size_t first, std::size_t total,
                const Numbers& values, const std::string& unit);
  void put_rows(const std::string& name, std::size_t first, std::size_t total,
                const std::vector<std::string>& texts, std::size_t longest);

  /// A sub-group with one dataset for each, in order.
  void arrays(const std::string& name, std::vector<Array>& datasets);

  /// False if there is no such group to read.
  bool group(const std::string& name, const Describe& describe);

  /// The groups NAME/0, NAME/1, …, each filled by `describe(archive, item)`.
  template <class T, class Function>
  void list(const std::string& name, std::vector<T>& items, const Function& describe) {
    if (writing_ && items.empty()) {
      return;
    }
    group(name, [&](Archive& all) {
      items.resize(writing_ ? items.size() : all.size());
      for (std::size_t i = 0; i < items.size(); ++i) {
        require(all.group(std::to_string(i), [&](Archive& one) { describe(one, items[i]); }));
      }
    });
  }

  /// In reading, false means that the file is damaged.
  static void require(bool condition);

 private:
  Archive(std::int64_t id, bool writing) : id_(id), writing_(writing) {}

  [[nodiscard]] bool has(const std::string& name) const;
  [[nodiscard]] std::size_t size() const;
  [[nodiscard]] std::vector<std::string> attribute_names() const;
  template <class T>
  void entries(const std::string& name, std::map<std::string, T>& map);

  std::int64_t id_;
  bool writing_;
};

}  // namespace wallflow::framework
