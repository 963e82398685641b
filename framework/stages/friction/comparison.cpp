#include "stages/friction/comparison.hpp"

#include <algorithm>
#include <cmath>

#include "base/strings.hpp"

namespace wallflow::framework {
namespace {

constexpr std::size_t page_rows = 120;

struct Side {
  std::string heading;
  const Series* series;
};

std::vector<double> ascending_set(std::vector<double> values) {
  std::ranges::sort(values);
  const auto same = [](double a, double b) { return b - a <= 1e-12 * b; };
  values.erase(std::unique(values.begin(), values.end(), same), values.end());
  return values;
}

/// All the columns' velocities if they fit. Otherwise the reference's, and those of any column that
/// would then be empty.
std::vector<double> rows_for(const std::vector<Side>& columns, std::size_t reference,
                             std::size_t most_rows, std::string& note) {
  std::vector<double> all;
  std::vector<double> chosen;
  for (std::size_t n = 0; n < columns.size(); ++n) {
    const Series& series = *columns[(reference + n) % columns.size()].series;
    std::vector<double> own;
    for (const Row* point : series.points) {
      own.push_back(col::point.v(point));
    }
    all.insert(all.end(), own.begin(), own.end());
    if (std::ranges::none_of(chosen, [&](double v) { return series.at(v) != nullptr; })) {
      own = thinned(own, most_rows);
      chosen.insert(chosen.end(), own.begin(), own.end());
    }
  }
  all = ascending_set(all);
  chosen = all.size() <= most_rows ? all : ascending_set(chosen);
  if (chosen.size() < all.size()) {
    note += " friction.tsv has " + std::to_string(all.size() - chosen.size()) + " more velocities.";
  }
  return chosen;
}

/// Of one species, or with no label of all. NaN if the point has no such species.
double friction_of(const Row& point, const std::string& label) {
  const Rows& species = col::point.species(point);
  const auto found = std::ranges::find(species, label, col::species.label);
  return label.empty()            ? col::point.friction(point)
         : found != species.end() ? col::species.friction(*found)
                                  : not_a_number;
}

/// The rows for one velocity: each species where there are several, and the total.
std::vector<std::string> species_rows(const std::vector<Side>& columns) {
  std::vector<std::string> labels;
  for (const Side& column : columns) {
    for (const Row& species : col::point.species(column.series->points.front())) {
      if (std::ranges::find(labels, col::species.label(species)) == labels.end()) {
        labels.push_back(col::species.label(species));
      }
    }
  }
  constexpr std::size_t most_species = 4;
  if (labels.size() == 1 || labels.size() > most_species) {
    labels.clear();
  }
  labels.emplace_back();
  return labels;
}

std::string accuracy_note(const std::vector<Side>& columns) {
  double worst = -1;
  for (const Side& column : columns) {
    for (const Row* point : column.series->points) {
      if (!col::point.failed(*point) && col::point.friction(point) != 0) {
        worst = std::max(worst, col::point.error(point) / std::abs(col::point.friction(point)));
      }
    }
  }
  return worst < 0 ? "" : " Numerical errors are at most " + rounded(100 * worst, 2) + "%.";
}

TextTable frictions_beside(std::string title, const std::vector<Side>& columns,
                           std::size_t reference, std::size_t most_rows = page_rows) {
  TextTable table{.title = std::move(title), .header = {"v"}, .note = accuracy_note(columns)};
  const std::vector<std::string> labels = species_rows(columns);
  if (labels.size() > 1) {
    table.header.emplace_back("species");
  }
  table.first_number = table.header.size();
  for (std::size_t n = 0; n < columns.size(); ++n) {
    table.header.push_back(columns[n].heading);
    if (n != reference) {
      table.header.emplace_back("Δ");
    }
  }
  if (columns.size() > 1) {
    table.note = " Δ is the deviation from " + columns[reference].heading + "." + table.note;
  }
  for (const double v :
       rows_for(columns, reference, std::clamp<std::size_t>(most_rows / labels.size(), 2, 40),
                table.note)) {
    const Row* base = columns[reference].series->at(v);
    for (const std::string& label : labels) {
      std::vector<std::string>& row = table.rows.emplace_back(1, rounded(v, 8));
      if (labels.size() > 1) {
        row.push_back(label.empty() ? "total" : label);
      }
      for (std::size_t n = 0; n < columns.size(); ++n) {
        const Row* point = columns[n].series->at(v);
        const double value = point != nullptr ? friction_of(*point, label) : not_a_number;
        const bool failed = point != nullptr && col::point.failed(*point);
        row.push_back(failed ? col::point.status(point)
                             : (std::isnan(value) ? "" : rounded(value, 5)));
        if (n != reference) {
          row.push_back(base != nullptr ? percent(deviation(value, friction_of(*base, label)))
                                        : "");
        }
      }
    }
  }
  table.note.erase(0, 1);
  return table;
}

/// How well `other` stands in for `series`. The same physics counts for more than the same method.
int likeness(const Series& series, const Series& other) {
  return (series.case_label == other.case_label ? 2 : 0) +
         (series.strategy == other.strategy ? 1 : 0);
}

}  // namespace

std::vector<TextTable> friction_tables(const std::vector<CaseSeries>& cases, std::size_t lines) {
  constexpr std::size_t frame = 4;  // a title, a header, a note and an empty line
  const std::size_t each =
      (lines + 1) / (cases.size() + (cases.size() > 1 ? 1 : 0) + (cases.empty() ? 1 : 0));
  const std::size_t rows = lines == 0 ? page_rows : std::max(each, frame) - frame;
  std::vector<TextTable> tables;
  std::vector<Side> across_cases;
  const std::string strategy =
      cases.empty() ? "" : cases.front().series[cases.front().reference].strategy;
  for (const CaseSeries& one : cases) {
    std::vector<Side> columns;
    columns.reserve(one.series.size());
    for (const Series& series : one.series) {
      columns.push_back({series.strategy, &series});
    }
    tables.push_back(
        frictions_beside("Friction in T⁴" + one.named(", case "), columns, one.reference, rows));
    // A case without that strategy is compared through its own reference, and says so.
    const Series* same = one.find(strategy);
    const Series& own = one.series[one.reference];
    across_cases.push_back(same != nullptr
                               ? Side{own.case_label, same}
                               : Side{own.case_label + " (" + own.strategy + ")", &own});
  }
  if (cases.size() > 1) {
    tables.push_back(
        frictions_beside("Friction in T⁴ by case, strategy " + strategy, across_cases, 0, rows));
  }
  return tables;
}

std::vector<TextTable> friction_tables(const std::vector<Named<Results>>& runs) {
  std::vector<std::vector<Series>> all;
  for (const Named<Results>& run : runs) {
    std::vector<Series>& own = all.emplace_back();
    for (const CaseSeries& one : group_points(run.content)) {
      own.insert(own.end(), one.series.begin(), one.series.end());
    }
  }
  std::vector<std::vector<Side>> groups;
  for (std::size_t run = 0; run < runs.size(); ++run) {
    const bool leading = groups.empty();
    for (const Series& series : all[run]) {
      if (leading) {
        groups.push_back({{runs[run].name, &series}});
        continue;
      }
      std::vector<Side>& group = *std::ranges::max_element(
          groups, {}, [&](const auto& columns) { return likeness(*columns[0].series, series); });
      std::vector<std::string> differences;
      for (const auto name : {&Series::case_label, &Series::strategy}) {
        if (series.*name != group[0].series->*name) {
          differences.push_back(series.*name);
        }
      }
      group.push_back(
          {runs[run].name + (differences.empty() ? "" : " (" + join(differences, ", ") + ")"),
           &series});
    }
  }
  std::vector<TextTable> tables;
  for (const std::vector<Side>& columns : groups) {
    const Series& first = *columns[0].series;
    const std::string in_case = first.case_label == "default" ? "" : ", case " + first.case_label;
    tables.push_back(
        frictions_beside("Friction in T⁴" + in_case + ", strategy " + first.strategy, columns, 0));
  }
  return tables;
}

}  // namespace wallflow::framework
