#include "wallflow/internal/table.hpp"

#include <algorithm>

#include "records.hpp"

namespace wallflow::internal {
namespace {

InputError error_at(const std::string& source, std::size_t line, const std::string& cause) {
  return InputError(source + ":" + std::to_string(line) + ": " + cause);
}

/// Whether `mark` could be there to group thousands, as in 12,345 but not in 0,345 or 12,34.
bool may_group_thousands(std::string_view cell, char mark) {
  constexpr std::string_view digits = "0123456789";
  cell.remove_prefix(std::min(cell.find_first_not_of("+-−"), cell.size()));
  const std::size_t at = cell.find_first_not_of(digits);
  return at >= 1 && at <= 3 && cell[at] == mark && cell.front() != '0' && cell.size() == at + 4 &&
         cell.find_first_not_of(digits, at + 1) == std::string_view::npos;
}

bool proves_decimal_mark(std::string_view cell, char mark) {
  return cell.find(mark) != std::string_view::npos && !may_group_thousands(cell, mark) &&
         parse_with_either_mark(cell);
}

std::string miscount(const Record& row, const Layout& layout) {
  const std::size_t width = layout.header.cells.size();
  const std::size_t count = row.filled() > width ? row.filled() : row.cells.size();
  std::string cause = "this row has " + std::to_string(count) + (count == 1 ? " cell" : " cells") +
                      ", but the header on line " + std::to_string(layout.header.line) + " has " +
                      std::to_string(width);
  if (layout.separator == ',' && count > width) {
    cause += "; with decimal commas, separate the columns by semicolons or tabs";
  } else if (count == 1) {
    cause += "; start the line with # if it is a remark";
  }
  return cause;
}

}  // namespace

Table Table::read(const std::string& path, const Expected& expected) {
  return {read_text(path, max_bytes), path, expected};
}

Table::Table(std::string_view text, std::string source, const Expected& expected)
    : source_(std::move(source)) {
  const std::optional<Layout> layout = find_layout(text, expected);
  if (!layout) {
    throw trimmed(text).empty()
        ? InputError(source_ + ": the file is empty")
        : error_at(source_, 1, "the table has no header: put the columns' names above the rows");
  }
  names_ = layout->header.cells;
  header_line_ = layout->header.line;
  separator_ = layout->separator;
  for (auto name = names_.begin(); name != names_.end(); ++name) {
    if (!name->empty() && std::find(names_.begin(), name, *name) != name) {
      throw header_error("two columns are named " + in_quotes(*name));
    }
  }

  RecordReader reader(text, separator_);
  for (Record row; reader.next(row);) {
    // Files that were joined repeat the header.
    if (row.line <= header_line_ || row.comment || row.cells == names_) {
      continue;
    }
    if (!row.fault.empty()) {
      throw error_at(source_, row.line, row.fault);
    }
    if (row.filled() > names_.size() || row.cells.size() < names_.size()) {
      throw error_at(source_, row.line, miscount(row, *layout));
    }
    if (rows() == max_rows) {
      throw error_at(source_, row.line,
                     "more than the limit of " + std::to_string(max_rows) + " rows");
    }
    lines_.push_back(static_cast<std::uint32_t>(row.line));
    for (std::size_t i = 0; i < names_.size(); ++i) {
      add_cell(row.cells[i]);
    }
  }
  if (rows() == 0) {
    throw header_error("the table has no rows below its header");
  }
}

void Table::add_cell(std::string_view cell) {
  cells_ += cell;
  starts_.push_back(static_cast<std::uint32_t>(cells_.size()));
  decimal_comma_ = decimal_comma_ || proves_decimal_mark(cell, ',');
  decimal_point_ = decimal_point_ || proves_decimal_mark(cell, '.');
}

std::string_view Table::text(std::size_t row, std::size_t column) const {
  const std::size_t cell = row * names_.size() + column;
  return std::string_view(cells_).substr(starts_[cell], starts_[cell + 1] - starts_[cell]);
}

std::optional<double> Table::number_if_any(std::size_t row, std::size_t column) const {
  const std::string_view cell = text(row, column);
  const bool commas_are_decimal = (decimal_comma_ || separator_ == ';') && !decimal_point_;
  if ((may_group_thousands(cell, ',') && !commas_are_decimal) ||
      (may_group_thousands(cell, '.') && decimal_comma_)) {
    throw error(row, in_quotes(cell) + " in column " + in_quotes(names_[column]) +
                         " may have a decimal mark or a thousands separator; write the whole "
                         "table with decimal points and no thousands separators");
  }
  return parse_with_either_mark(cell);
}

std::vector<double> Table::numbers(std::size_t column) const {
  std::vector<double> values(rows());
  for (std::size_t row = 0; row < rows(); ++row) {
    const std::optional<double> value = number_if_any(row, column);
    if (!value) {
      const std::string_view cell = text(row, column);
      throw error(row, "column " + in_quotes(names_[column]) + " needs a finite number, but " +
                           (cell.empty() ? "is empty" : "has " + in_quotes(cell)));
    }
    values[row] = *value;
  }
  return values;
}

Table::Heading Table::heading(std::size_t column) const { return split_heading(names_[column]); }

std::optional<std::size_t> Table::find(std::string_view quantity) const {
  std::vector<std::size_t> same;
  std::vector<std::size_t> alike;
  for (std::size_t i = 0; i < names_.size(); ++i) {
    const std::string name = heading(i).quantity;
    if (lower_case(name) == lower_case(quantity)) {
      (name == quantity ? same : alike).push_back(i);
    }
  }
  const std::vector<std::size_t>& found = same.empty() ? alike : same;
  if (found.size() > 1) {
    throw header_error("both " + in_quotes(names_[found[0]]) + " and " +
                       in_quotes(names_[found[1]]) + " could be the column " + in_quotes(quantity));
  }
  return found.empty() ? std::nullopt : std::optional(found.front());
}

std::size_t Table::column(std::string_view quantity) const {
  if (const std::optional<std::size_t> found = find(quantity)) {
    return *found;
  }
  std::vector<std::string> shown(names_.size());
  std::ranges::transform(names_, shown.begin(), in_quotes);
  throw header_error("no column is named " + in_quotes(quantity) + "; the header has " +
                     listed(shown));
}

void Table::require_unit(std::size_t column, std::string_view unit) const {
  const auto plain = [](std::string_view spelt) {
    std::string letters = lower_case(spelt);
    std::erase_if(letters, [](char c) { return c == ' ' || c == '^' || c == '*'; });
    const std::size_t fourth = letters.find("⁴");
    return fourth == std::string::npos ? letters : letters.substr(0, fourth) + "4";
  };
  const std::string given = heading(column).unit;
  // "phi(z)" and "V(phi,T)" give a function's arguments, not a unit.
  const bool arguments = find(trimmed(std::string_view(given).substr(0, given.find(',')))) &&
                         names_[column].find(" (") == std::string::npos &&
                         names_[column].ends_with(')');
  if (!given.empty() && !arguments && plain(given) != plain(unit)) {
    throw header_error("column " + in_quotes(names_[column]) + " must be in " + std::string(unit));
  }
}

InputError Table::error(std::size_t row, const std::string& cause) const {
  return error_at(source_, line(row), cause);
}

InputError Table::header_error(const std::string& cause) const {
  return error_at(source_, header_line_, cause);
}

}  // namespace wallflow::internal
