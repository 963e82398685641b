// The table of a scan, read against its recipe: which columns are keys, and what each row sets.
#pragma once

#include <cstddef>
#include <filesystem>
#include <map>
#include <optional>
#include <string>
#include <vector>

#include "scan/columns.hpp"
#include "scan/record.hpp"
#include "setup/plan.hpp"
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

  /// The header and a row, as cells of scan.tsv.
  [[nodiscard]] Fields names() const;
  [[nodiscard]] Fields cells(std::size_t row) const;
  [[nodiscard]] bool is_key(std::size_t column) const { return !columns_[column].key.empty(); }

  /// A few rows from all over the table, the first among them.
  [[nodiscard]] std::vector<std::size_t> spread() const;
  /// The first valid one of those, with no plugin prepared.
  [[nodiscard]] const Plan& example() const { return example_; }
  /// The table that a point's own run would write if all of it failed so.
  [[nodiscard]] std::string failed_table(std::size_t row, const Failure& failure) const;
  /// Equal for the same recipe, points and input files, wherever they lie and however saved.
  [[nodiscard]] std::string identity() const;
  /// The fingerprint of each file that a cell names, by that name.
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
