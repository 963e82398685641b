// Table's second half: its cells as numbers, and its columns by name and unit.
#include "wallflow/internal/table.hpp"

#include <algorithm>

#include "records.hpp"
#include "units.hpp"

namespace wallflow::internal {
namespace {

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

}  // namespace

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

std::optional<double> Table::fraction_if_any(std::size_t row, std::size_t column) const {
  return parse_fraction(text(row, column));
}

std::vector<double> Table::numbers(std::size_t column) const {
  std::vector<double> values(rows());
  for (std::size_t row = 0; row < rows(); ++row) {
    std::optional<double> value = number_if_any(row, column);
    value = value ? value : fraction_if_any(row, column);
    if (!value) {
      const std::string_view cell = text(row, column);
      throw error(row, "column " + in_quotes(names_[column]) + " needs a finite number, but " +
                           (cell.empty() ? "is empty" : "has " + in_quotes(cell)));
    }
    values[row] = *value;
  }
  return values;
}

std::optional<std::size_t> Table::find(std::string_view quantity) const {
  if (const auto whole = std::ranges::find(names_, quantity); whole != names_.end()) {
    return whole - names_.begin();
  }
  std::vector<std::size_t> same;
  std::vector<std::size_t> alike;
  for (std::size_t i = 0; i < names_.size(); ++i) {
    const std::string& name = heading(i).quantity;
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

bool Table::has_unit(std::size_t column, std::span<const Unit> units) const {
  return std::ranges::any_of(units, [&](const Unit& unit) {
    return plain_unit(unit.name) == plain_unit(heading(column).unit);
  });
}

Table::Unit Table::unit(std::size_t column, std::span<const Unit> units) const {
  const Heading& stated = heading(column);
  if (stated.unit.empty()) {
    for (const Heading& stray : strays_) {
      if (std::ranges::none_of(headings_, [&](const Heading& other) {
            return plain_unit(other.unit) == plain_unit(stray.unit);
          })) {
        throw error_on(stray.line, "this line names the unit " + in_quotes(stray.unit) +
                                       ", but not its column; give each column's unit in the "
                                       "header, as in " +
                                       in_quotes(stated.quantity + " (" +
                                                 std::string(units.front().name) + ")"));
      }
    }
    return units.front();
  }
  std::vector<std::string> names;
  for (const Unit& unit : units) {
    if (has_unit(column, {&unit, 1})) {
      return unit;
    }
    names.emplace_back(unit.name);
  }
  throw error_on(stated.line, "column " + in_quotes(names_[column]) + " must be in " +
                                  join(names, " or ") + ", but is in " + in_quotes(stated.unit));
}

void Table::require_unit(std::size_t column, std::string_view name) const {
  const Unit only{name};
  static_cast<void>(unit(column, {&only, 1}));
}

std::vector<double> Table::numbers(std::size_t column, std::span<const Unit> units) const {
  const double size = unit(column, units).size;
  std::vector<double> values = numbers(column);
  for (double& value : values) {
    value *= size;
  }
  return values;
}

std::string Table::reading(std::size_t column, std::span<const Unit> units,
                           const std::string& role) const {
  return source_ + ": " + role + " is column " + std::to_string(column + 1) + ", " +
         in_quotes(names_[column]) + ", in " + std::string(unit(column, units).name) +
         (heading(column).unit.empty() ? " (the default)" : "");
}

InputError Table::error(std::size_t row, const std::string& cause) const {
  return error_on(line(row), cause);
}

InputError Table::header_error(const std::string& cause) const {
  return error_on(header_line_, cause);
}

InputError Table::error_on(std::size_t line, const std::string& cause) const {
  return InputError(source_ + ":" + std::to_string(line) + ": " + cause);
}

}  // namespace wallflow::internal
