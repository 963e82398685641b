#include "scan/table.hpp"

#include <algorithm>
#include <cmath>

#include "base/strings.hpp"
#include "data/budget.hpp"
#include "pipeline/stage.hpp"

namespace wallflow::framework {
namespace {

constexpr std::size_t most_messages = 100;

/// Whether a carried cell can become a number and lose nothing. An id such as 007 cannot.
bool is_plain_number(const std::string& cell, const std::string& column) {
  const std::string name = internal::lower_case(column);
  const std::string digits = cell.substr(cell.starts_with('-') ? 1 : 0);
  const bool whole = digits.find_first_not_of("0123456789") == std::string::npos;
  if (name == "id" || name == "label" || name == "name") {
    return cell.empty() || (whole && digits.size() < 16 && !digits.starts_with('0')) ||
           shortest(number_in(cell)) == cell;
  }
  const bool padded = digits.size() > 1 && digits[0] == '0' && digits[1] >= '0' && digits[1] <= '9';
  const std::string word = internal::lower_case(digits);
  return cell.empty() || word == "nan" || word == "inf" ||
         (internal::parse_number(cell) && !padded && !(whole && digits.size() >= 16));
}

void count(const std::string& place, const Record& record, ScanSummary& summary) {
  ++summary.points;
  summary.failed += record.ok() ? 0 : 1;
  summary.seconds += record.seconds;
  for (const auto& [messages, kept] : {std::pair{&record.errors, &summary.errors},
                                       std::pair{&record.warnings, &summary.warnings}}) {
    for (const std::string& message : *messages) {
      // A warning that every point gives is worth one line.
      const auto repeats = [&](const std::string& other) { return other.ends_with(message); };
      if (kept->size() < most_messages &&
          (kept == &summary.errors || std::none_of(kept->begin(), kept->end(), repeats))) {
        kept->push_back(message.starts_with(place) ? message : place + message);
      }
    }
  }
}

}  // namespace

ScanTable::ScanTable(const Store& store, std::function<bool(std::size_t)> wanted, bool of_budgets)
    : store_(store),
      wanted_(std::move(wanted)),
      of_budgets_(of_budgets),
      schema_{.name = "scan", .file = "scan"} {
  for (std::size_t i = 0; i < head().names.size(); ++i) {
    const bool is_key = head().roles.at(i) == 'k';
    schema_.columns.push_back({{is_key ? Role::input : Role::carried},
                               head().names[i],
                               not_a_number,
                               "",
                               is_key ? "a key of the recipe" : "from the table of points"});
  }
  const Schema& first = *stage_named(head().command).about().tables.front();
  const Schema declared = of_budgets ? budget_schema(first).value_or(first) : first;
  for_each_record([&](const Point& point) { take_in(point, declared); });
  for (std::size_t i = 0; i < head().names.size(); ++i) {
    std::string& name = schema_.columns[i].name;
    name = name.empty() ? "column_" + std::to_string(i + 1) : name;
    while (std::ranges::count(schema_.columns, name, &Column::name) > 1) {
      name.insert(0, "input_");
    }
  }
}

std::optional<ScanTable> ScanTable::budget() const {
  return has_budgets_ ? std::optional(ScanTable(store_, wanted_, true)) : std::nullopt;
}

/// Points differ in their columns only if they do in their number of fields.
void ScanTable::take_in(const Point& point, const Schema& declared) {
  const auto& [row, input, record, unused] = point;
  count(head().source + ":" + std::to_string(input.line) + ": ", record, summary_);
  rows_ += record.rows.size();
  has_budgets_ = has_budgets_ || !record.budget_rows.empty();
  for (const Row& own : record.rows) {
    for (std::size_t i = 0; i < own.cells.size(); ++i) {
      const auto [place, is_new] =
          places_.try_emplace(record.columns.at(i), schema_.columns.size());
      if (is_new) {
        schema_.columns.push_back(flat_column(declared, record.columns[i], own.cells[i]));
      }
      longest_.resize(schema_.columns.size());
      if (const auto* text = std::get_if<std::string>(&own.cells[i])) {
        longest_[place->second] = std::max(longest_[place->second], text->size());
      }
    }
    const auto text = [&, &columns = record.columns](Role role, const char* otherwise) {
      const std::size_t found = declared.find(role);
      const auto i = std::ranges::find(
          columns, found < declared.columns.size() ? declared.columns[found].name : "");
      return i != columns.end() ? text_of(own.cells.at(i - columns.begin()), 0) : otherwise;
    };
    if (text(Role::shares, "total") == "total") {
      ++summary_.outcomes[text(Role::status, "ok")];
    }
  }
  longest_.resize(schema_.columns.size());
  for (std::size_t i = 0; i < head().names.size(); ++i) {
    const std::string& cell = input.cells.at(i);
    longest_[i] = std::max(longest_[i], cell.size());
    const bool is_key = head().roles[i] == 'k';
    if (!(is_key && internal::parse_number(cell)) && !is_plain_number(cell, head().names[i])) {
      schema_.columns[i].blank = Cell();
    }
  }
}

void ScanTable::for_each_record(const std::function<void(Point&)>& visit) const {
  const auto next_row = store_.scan().rows();
  for (std::size_t row = 0; row < head().size; ++row) {
    Point point{row, next_row()};
    if (store_.has(row) && (!wanted_ || wanted_(row))) {
      point.record = store_.read(row);
      if (of_budgets_) {
        std::swap(point.record.columns, point.record.budget_columns);
        std::swap(point.record.rows, point.record.budget_rows);
      }
      visit(point);
    }
  }
}

void ScanTable::for_each(const std::function<void(const Point&)>& visit) const {
  for_each_record([&](Point& point) {
    Row start = schema_.row();
    for (std::size_t i = 0; i < head().names.size(); ++i) {
      const std::string& cell = point.input.cells[i];
      start.cells[i] = start.cells[i].index() == 0
                           ? Cell(cell)
                           : Cell(internal::parse_number(cell).value_or(number_in(cell)));
    }
    for (const Row& own : point.record.rows) {
      Row& row = point.rows.emplace_back(start);
      for (std::size_t i = 0; i < own.cells.size(); ++i) {
        row.cells[places_.at(point.record.columns[i])] = own.cells[i];
      }
    }
    visit(point);
  });
}

Table ScanTable::sample(const std::function<bool(std::size_t)>& keep) const {
  Table table{schema_};
  for_each([&](const Point& point) {
    std::ranges::copy_if(point.rows, std::back_inserter(table.rows),
                         [&](const Row& row) { return schema_.is_whole(row) && keep(point.row); });
  });
  return table;
}

Table ScanTable::essentials() const {
  Table table{schema_};
  std::erase_if(table.schema.columns,
                [](const Column& column) { return column.role == Role::none; });
  for_each([&](const Point& point) {
    for (const Row& row : point.rows) {
      if (schema_.is_whole(row)) {
        Row& kept = table.rows.emplace_back();
        for (std::size_t i = 0; i < row.cells.size(); ++i) {
          kept.cells.insert(kept.cells.end(), schema_.columns[i].role == Role::none ? 0 : 1,
                            row.cells[i]);
        }
      }
    }
  });
  return table;
}

std::string ScanTable::missing() const {
  Texts rows;
  for (std::size_t row = 0; row < head().size; ++row) {
    rows.insert(rows.end(), store_.has(row) ? 0 : 1, std::to_string(row + 1));
  }
  return rows.empty() ? ""
                      : std::to_string(rows.size()) + " of its " + std::to_string(head().size) +
                            " points are missing (rows " + internal::listed(rows) + ")";
}

}  // namespace wallflow::framework
