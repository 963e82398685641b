// Internal: may change in any release.
// The one reader of tables: walls, potentials and the points of a scan. docs/tables.md has the
// rules.
#pragma once

#include <cstddef>
#include <cstdint>
#include <functional>
#include <optional>
#include <string>
#include <string_view>
#include <vector>

#include "wallflow/internal/text.hpp"

namespace wallflow::internal {

/// Named columns of text, in the file's order, with at least one row. Every InputError from here
/// starts with "FILE:LINE: ", or with "FILE: " where no one line is at fault.
class WALLFLOW_API Table {
 public:
  static constexpr std::size_t max_bytes = 64 * megabyte;
  static constexpr std::size_t max_rows = 1'000'000;
  static constexpr std::size_t max_columns = 1000;

  /// Whether a name, in lower case, is one that the caller looks for. A line with such a name is
  /// preferred as the header, which tells it from a title even where the rows are text too.
  using Expected = std::function<bool(const std::string& name)>;

  static Table read(const std::string& path, const Expected& expected = {});
  /// `text` is as `decode_text` gives it, and `source` names it in messages.
  Table(std::string_view text, std::string source, const Expected& expected = {});

  /// As the header spells them. No two are the same, but any may be empty, as a row index's is.
  [[nodiscard]] const std::vector<std::string>& names() const { return names_; }
  [[nodiscard]] const std::string& source() const { return source_; }
  [[nodiscard]] std::size_t header_line() const { return header_line_; }
  [[nodiscard]] std::size_t rows() const { return lines_.size(); }
  [[nodiscard]] std::size_t line(std::size_t row) const { return lines_[row]; }

  /// A cell without its quotes and outer blanks.
  [[nodiscard]] std::string_view text(std::size_t row, std::size_t column) const;
  /// A cell's number, with a decimal point or comma, or nothing if the cell is other text. Throws
  /// if it could be either of two numbers, as 1,234 can.
  [[nodiscard]] std::optional<double> number_if_any(std::size_t row, std::size_t column) const;
  /// A whole column. Throws at the first cell that is not a finite number.
  [[nodiscard]] std::vector<double> numbers(std::size_t column) const;

  /// A column's name split into a quantity and its unit, if it is like "phi (GeV)" or "z [1/T]".
  struct Heading {
    std::string quantity;
    std::string unit;
  };
  [[nodiscard]] Heading heading(std::size_t column) const;
  /// The column of this quantity, in any letter case if none has this very case.
  [[nodiscard]] std::optional<std::size_t> find(std::string_view quantity) const;
  /// The same, but throws if there is none.
  [[nodiscard]] std::size_t column(std::string_view quantity) const;
  /// Throws if the header gives this column a unit other than `unit`.
  void require_unit(std::size_t column, std::string_view unit) const;

  [[nodiscard]] InputError error(std::size_t row, const std::string& cause) const;
  [[nodiscard]] InputError header_error(const std::string& cause) const;

 private:
  void add_cell(std::string_view cell);

  std::string source_;
  std::vector<std::string> names_;
  std::size_t header_line_ = 0;
  std::vector<std::uint32_t> lines_;
  std::string cells_;                        ///< end to end, row by row
  std::vector<std::uint32_t> starts_ = {0};  ///< of each cell, and the end of the last
  char separator_ = '\t';
  /// Whether some cell can only be a number with that decimal mark.
  bool decimal_comma_ = false;
  bool decimal_point_ = false;
};

}  // namespace wallflow::internal
