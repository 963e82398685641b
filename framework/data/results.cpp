#include "data/results.hpp"

#include <algorithm>

namespace wallflow::framework {

std::vector<double> CaseResult::z_in_widths() const {
  std::vector<double> x = z;
  std::ranges::for_each(x, [&](double& value) { value /= width; });
  return x;
}

const Table& Results::table(const Schema& schema) const {
  return *std::ranges::find(tables, schema.name, [](const Table& one) { return one.schema.name; });
}

std::vector<Named<Table>> first_tables(const std::vector<Named<Results>>& runs) {
  std::vector<Named<Table>> tables(runs.size());
  std::ranges::transform(runs, tables.begin(), [](const Named<Results>& run) {
    return Named<Table>{run.name, flattened(run.content.tables.front())};
  });
  return tables;
}

std::string Results::place_of(const Row& row) const {
  const std::vector<Column>& columns = tables.front().schema.columns;
  std::vector<std::string> parts;
  for (std::size_t i = 0; i < columns.size(); ++i) {
    const std::string& name = columns[i].name;
    const bool is_text = std::holds_alternative<std::string>(row.cells[i]);
    if (columns[i].role == Role::key && (name != "case" || cases.size() > 1)) {
      parts.push_back((name == "case" ? "case "
                       : is_text      ? ""
                                      : name + " = ") +
                      text_of(row.cells[i], 0));
    }
  }
  return join(parts, ", ");
}

std::vector<std::string> Results::failures() const {
  const auto& [schema, jobs] = tables.front();
  std::vector<std::string> lines;
  for (const Row& row : jobs) {
    if (schema.failed(row)) {
      const std::string place = place_of(row);
      lines.push_back(place + (place.empty() ? "" : ": ") + schema.text(row, Role::status) + ": " +
                      schema.text(row, Role::message));
    }
  }
  return lines;
}

}  // namespace wallflow::framework
