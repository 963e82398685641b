// Cuts a table's text into lines of cells, and finds its separator and its header.
#pragma once

#include <cstddef>
#include <optional>
#include <string>
#include <string_view>
#include <vector>

#include "wallflow/internal/table.hpp"

namespace wallflow::internal {

/// As a separator: any run of spaces and tabs.
inline constexpr char blanks = ' ';
/// As a separator: there is one column.
inline constexpr char whole_line = '\n';

/// One line, or several where a quoted cell holds a line end.
struct Record {
  std::vector<std::string> cells;
  std::size_t line = 0;
  std::string_view text;  ///< its first line, as it stands
  bool comment = false;   ///< the cells are then what follows the comment's mark
  std::string fault;      ///< why the line could not be cut, if so

  /// The count of cells up to the last that is not empty.
  [[nodiscard]] std::size_t filled() const;
};

class RecordReader {
 public:
  RecordReader(std::string_view text, char separator) : rest_(text), separator_(separator) {}
  /// Skips the lines with no cell filled. False at the end.
  bool next(Record& record);

 private:
  std::string_view rest_;
  char separator_;
  std::size_t line_ = 1;
};

/// One line's cells, whatever it starts with.
Record cut_line(std::string_view text, char separator, std::size_t line = 0);

struct Layout {
  char separator = whole_line;
  Record header;
  /// Set if the header has no cell above a first column that counts the rows from this number.
  std::optional<std::size_t> first_index = {};
};

/// Empty if no line can be the header.
std::optional<Layout> find_layout(std::string_view text, const Table::Expected& expected);

/// Reads a comma as a decimal point.
std::optional<double> parse_with_either_mark(std::string_view cell);
/// A ratio of two whole numbers.
std::optional<double> parse_fraction(std::string_view cell);

}  // namespace wallflow::internal
