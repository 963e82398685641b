#include "columns.hpp"

#include <algorithm>
#include <array>
#include <cmath>

#include "wallflow/internal/formula.hpp"

namespace wallflow::profiles {
namespace {

using internal::in_quotes;
using internal::lower_case;
using internal::Table;
using Columns = std::vector<std::size_t>;

std::array<Table::Unit, 4> field_units(const Context& context) {
  return {{{"GeV", 1}, {"TeV", 1e3}, {"MeV", 1e-3}, {"T", context.temperature()}}};
}

List converted(const Table& table, std::size_t column, std::span<const Table::Unit> units,
               const std::string& role, const Context& context) {
  context.note(table.reading(column, units, role));
  return table.numbers(column, units);
}

bool has_numbers(const Table& table, std::size_t column) {
  for (std::size_t row = 0; row < table.rows(); ++row) {
    if (table.number_if_any(row, column) || table.fraction_if_any(row, column)) {
      return true;
    }
  }
  return false;
}

/// Whole numbers in even steps. A row that is repeated may repeat its number.
bool counts_rows(const Table& table, std::size_t column) {
  const std::string name = lower_case(table.names()[column]);
  if (name.starts_with("unnamed: ") || name == "index") {
    return true;
  }
  double stride = 0;
  double last = 0;
  for (std::size_t row = 0; row < table.rows(); ++row) {
    const double number = table.number_if_any(row, column).value_or(0.5);
    const double step = row == 0 ? 0 : number - last;
    stride = stride == 0 ? step : stride;
    if (number != std::round(number) || (step != 0 && step != stride)) {
      return false;
    }
    last = number;
  }
  return stride != 0;
}

bool is_higgs(const Table& table, std::size_t column) {
  return names_higgs(lower_case(table.heading(column).quantity));
}

/// As formulas spell it.
std::string field_name(const Table& table, std::size_t column) {
  const std::string& whole = table.names()[column];
  const std::string& quantity = table.heading(column).quantity;
  const std::string& name = internal::is_name(whole) ? whole : quantity;
  const bool unspellable = is_higgs(table, column) && !internal::is_name(name);
  return lower_case(name) == "phi" || unspellable ? "phi" : name;
}

Columns candidates(const Table& table, const Context& context) {
  const std::size_t z = table.column("z");
  const auto leave_out = [&](std::size_t column, const std::string& why) {
    return table.source() + ": the column " + in_quotes(table.names()[column]) + " " + why +
           ", so it is no field";
  };
  Columns columns;
  for (std::size_t i = 0; i < table.names().size(); ++i) {
    const std::string& quantity = table.heading(i).quantity;
    if (i == z || table.names()[i].empty()) {
      continue;
    }
    const bool other = !is_higgs(table, i);
    if (other && !has_numbers(table, i)) {
      context.warn(leave_out(i, "has no numbers"));
    } else if (other && counts_rows(table, i)) {
      context.note(leave_out(i, "only counts the rows"));
    } else if (quantity == "T" || lower_case(quantity).starts_with("temp")) {
      context.warn(leave_out(i, "is a temperature") + "; the plasma's is the same at every z");
    } else {
      columns.push_back(i);
    }
  }
  // Beside the Higgs itself, "dphi/dz", "v/c" and "phi/T" are worked out from other things.
  const auto ratio = [&](std::size_t i) { return table.names()[i].find('/') != std::string::npos; };
  const auto higgs =
      std::ranges::find_if(columns, [&](std::size_t i) { return is_higgs(table, i) && !ratio(i); });
  if (higgs != columns.end()) {
    std::erase_if(columns, [&, name = field_name(table, *higgs)](std::size_t i) {
      const bool derived =
          ratio(i) && (field_name(table, i) == name || !table.has_unit(i, field_units(context)));
      if (derived) {
        context.warn(leave_out(i, "is a ratio"));
      }
      return derived;
    });
  }
  return columns;
}

/// Puts the Higgs first, or has the recipe refused if it needs one and the table does not say
/// which.
void settle_higgs(const Table& table, Columns& columns, const Context& context) {
  const auto higgs = [&](std::size_t i) { return is_higgs(table, i); };
  const auto named = std::stable_partition(columns.begin(), columns.end(), higgs) - columns.begin();
  // Even alone, "dphi", "phi'" and "phi^2" are something else.
  const std::string first = lower_case(table.heading(columns.front()).quantity);
  const bool derived = (first.starts_with('d') && names_higgs(first.substr(1))) ||
                       first.find_first_of("^'") != std::string::npos || first.ends_with("²");
  if (columns.size() == 1 && derived) {
    const std::string cause = "the column " + in_quotes(table.names()[columns.front()]) +
                              " is named like a slope or a power of a field; if it is the field "
                              "itself, name it 'phi'";
    context.refuse_if_read(field_name(table, columns.front()), table.header_error(cause).what());
  }
  if (columns.size() == 1 || named == 1) {
    return;
  }
  std::vector<std::string> shown;
  std::vector<std::string> list;
  for (const std::size_t column : columns) {
    const std::string& name = table.heading(column).quantity;
    if (named == 0 || is_higgs(table, column)) {
      shown.push_back(in_quotes(name));
    }
    list.push_back('"' + internal::replace_all(name, "\\", "\\\\") + '"');
  }
  const std::string cause = "any of the columns " + internal::listed(shown) +
                            " could be the Higgs, phi. List the fields in [wall] with the Higgs "
                            "first: if that is " +
                            shown.front() + ", fields = [" + internal::listed(list) + "]";
  context.refuse_if_read("", table.header_error(cause).what());
}

}  // namespace

bool names_higgs(const std::string& name) {
  std::string bare = name;  // without the marks of TeX and Mathematica
  std::erase_if(bare, [](char c) { return c == '$' || c == '\\' || c == '[' || c == ']'; });
  constexpr std::array<std::string_view, 9> names = {
      "phi", "φ", "ϕ", "Φ", "h", "higgs", "varphi", "curlyphi", "capitalphi"};
  return std::ranges::find(names, bare) != names.end();
}

List read_positions(const Table& table, const Context& context) {
  const double t = context.temperature();
  const std::array<Table::Unit, 4> units = {
      {{"1/T", 1}, {"1/GeV", t}, {"1/TeV", t / 1e3}, {"1/MeV", t * 1e3}}};
  return converted(table, table.column("z"), units, "z", context);
}

std::vector<Field> read_fields(const Table& table, const Context& context,
                               const std::vector<std::string>& wanted) {
  Columns columns;
  for (const std::string& name : wanted) {
    columns.push_back(table.column(name));
  }
  if (wanted.empty()) {
    columns = candidates(table, context);
    if (columns.empty()) {
      throw table.header_error("a wall needs a column for at least one field, such as 'phi'");
    }
    settle_higgs(table, columns, context);
  }
  std::vector<Field> fields;
  for (const std::size_t column : columns) {
    const std::string name = wanted.empty() ? field_name(table, column) : wanted[fields.size()];
    const std::string role = "field " + std::to_string(fields.size() + 1) + " (" + name + ")";
    fields.push_back({name, converted(table, column, field_units(context), role, context),
                      !table.heading(column).unit.empty()});
  }
  return fields;
}

}  // namespace wallflow::profiles
