// Internal: may change in any release.
// The one reader of tables: walls, potentials and the points of a scan. docs/tables.md has the
// rules.
#pragma once

#include <cstddef>
#include <cstdint>
#include <functional>
#include <optional>
#include <span>
#include <string>
#include <string_view>
#include <vector>

#include "wallflow/internal/text.hpp"

namespace wallflow::internal {

/// Named columns of text, in the file's order, with at least one row. Every InputError from here
/// starts with "FILE:LINE: ", or with "FILE: " where no one line is at fault.
class Table {
 public:
  static constexpr std::size_t max_bytes = 64 * megabyte;
  static constexpr std::size_t max_rows = 1'000'000;
  static constexpr std::size_t max_columns = 1000;

  /// Whether a name, in lower case, is one that the caller looks for. A line with such a name is
  /// preferred as the header, which tells it from a title even where the rows are text too.
  using Expected = std::function<bool(const std::string& name)>;

  /// With `may_be_ids`, a line such as "#1,0.2" is a row if it is a full one, no blank follows the
  /// # and the first column is not an expected one.
  enum class Hashes { start_comments, may_be_ids };

  static Table read(const std::string& path, const Expected& expected = {});
  /// `text` is as `decode_text` gives it, and `source` names it in messages.
  Table(std::string_view text, std::string source, const Expected& expected = {},
        Hashes hashes = Hashes::start_comments);

  /// As the header spells them. No two are the same, but any may be empty, as a row index's is.
  [[nodiscard]] const std::vector<std::string>& names() const { return names_; }
  [[nodiscard]] const std::string& source() const { return source_; }
  [[nodiscard]] std::size_t header_line() const { return header_line_; }
  [[nodiscard]] std::size_t rows() const { return lines_.size(); }
  [[nodiscard]] std::size_t line(std::size_t row) const { return lines_[row]; }
  /// Under `may_be_ids`: the lines with a # that are rows, and the comments that look like rows.
  [[nodiscard]] const std::vector<std::size_t>& hashed_lines() const { return hashed_lines_; }
  [[nodiscard]] const std::vector<std::size_t>& skipped_lines() const { return skipped_lines_; }

  /// A cell without its quotes and outer blanks.
  [[nodiscard]] std::string_view text(std::size_t row, std::size_t column) const;
  /// A cell's number, with a decimal point or comma, or nothing if the cell is other text. Throws
  /// if it could be either of two numbers, as 1,234 can.
  [[nodiscard]] std::optional<double> number_if_any(std::size_t row, std::size_t column) const;
  /// The value of a cell such as Mathematica's -57/2.
  [[nodiscard]] std::optional<double> fraction_if_any(std::size_t row, std::size_t column) const;
  /// A whole column. Throws at the first cell that is neither a finite number nor a fraction.
  [[nodiscard]] std::vector<double> numbers(std::size_t column) const;

  /// A column's quantity and its unit, from a name like "phi (GeV)" or "phi/T", or else from a row
  /// of units or a comment.
  struct Heading {
    std::string quantity;
    std::string unit;      ///< as it is spelt; empty if none is stated
    std::size_t line = 0;  ///< that states it
  };
  [[nodiscard]] const Heading& heading(std::size_t column) const { return headings_[column]; }
  /// The column of this quantity, in any letter case if none has this very case.
  [[nodiscard]] std::optional<std::size_t> find(std::string_view quantity) const;
  /// The same, but throws if there is none.
  [[nodiscard]] std::size_t column(std::string_view quantity) const;

  struct Unit {
    std::string_view name;
    double size = 1;
  };
  /// Whether the table states one of `units` for this column, in any spelling.
  [[nodiscard]] bool has_unit(std::size_t column, std::span<const Unit> units) const;
  /// That one, or the first if none is stated. Throws, naming it, if another is.
  [[nodiscard]] Unit unit(std::size_t column, std::span<const Unit> units) const;
  void require_unit(std::size_t column, std::string_view name) const;
  /// A whole column, times the size of its unit.
  [[nodiscard]] std::vector<double> numbers(std::size_t column, std::span<const Unit> units) const;
  /// For the user: "FILE: ROLE is column 2, 'phi/T', in T".
  [[nodiscard]] std::string reading(std::size_t column, std::span<const Unit> units,
                                    const std::string& role) const;

  [[nodiscard]] InputError error(std::size_t row, const std::string& cause) const;
  [[nodiscard]] InputError header_error(const std::string& cause) const;
  [[nodiscard]] InputError error_on(std::size_t line, const std::string& cause) const;

 private:
  class Reader;
  void add_cell(std::string_view cell);

  std::string source_;
  std::vector<std::string> names_;
  std::vector<Heading> headings_;
  std::vector<Heading> strays_;  ///< units that remarks name, perhaps for no column
  std::vector<std::size_t> hashed_lines_, skipped_lines_;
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
