// The table of a scan, read against its recipe: which columns are keys, and what each row sets.
#pragma once

#include <cstddef>
#include <filesystem>
#include <map>
#include <optional>
#include <string>
#include <vector>

#include "pipeline/stage.hpp"
#include "scan/columns.hpp"
#include "scan/record.hpp"
#include "wallflow/internal/table.hpp"

namespace wallflow::framework {

/// The recipe and the table must outlive it.
class Points {
 public:
  /// Throws InputError for a column that is nearly a key, for a cell of the wrong type, and if no
  /// row makes a valid recipe. A value that is out of range fails only its own point, later.
  Points(const Recipe& recipe, const internal::Table& table, std::filesystem::path folder);

  [[nodiscard]] std::size_t size() const { return table_.rows(); }
  [[nodiscard]] std::size_t line(std::size_t row) const { return table_.line(row); }
  [[nodiscard]] std::vector<Node> overrides(std::size_t row) const;

  /// The header and a row, with each key and its value as the recipe spells them.
  [[nodiscard]] Texts names() const;
  [[nodiscard]] Texts cells(std::size_t row) const;
  [[nodiscard]] bool is_key(std::size_t column) const { return !columns_[column].key.empty(); }

  /// A few rows from all over the table, the first among them.
  [[nodiscard]] std::vector<std::size_t> spread() const;
  /// The first valid one of those, with no plugin prepared.
  [[nodiscard]] const Plan& example() const { return example_; }
  /// What a point's own run would give if all of it failed so.
  [[nodiscard]] Record failed(std::size_t row, const Failure& failure) const;
  /// The fingerprint of each file that the recipe or a cell names, by that name.
  [[nodiscard]] std::map<std::string, std::string> named_files() const;

 private:
  [[nodiscard]] std::string header_origin() const;
  void check_rows();
  [[nodiscard]] Node value(std::size_t row, std::size_t column) const;
  [[nodiscard]] Plan outline(std::size_t row, const Failure& failure) const;

  const Recipe& recipe_;
  const internal::Table& table_;
  std::filesystem::path folder_;
  std::vector<ScanColumn> columns_;
  std::size_t example_row_ = 0;
  Plan example_;
};

}  // namespace wallflow::framework
