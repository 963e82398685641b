#include "stages/friction/keys.hpp"

#include <algorithm>
#include <cmath>

#include "base/limits.hpp"
#include "base/strings.hpp"
#include "recipe/recipe.hpp"

namespace wallflow::framework {
namespace {

using Words = std::vector<std::string>;
using List = std::vector<double>;

Words strategy_labels(const Subjects& subjects) {
  Words labels;
  for (const Subjects::Strategy& strategy : subjects.strategies) {
    labels.push_back(strategy.label);
  }
  return labels;
}

bool runs(const Node* node) { return node != nullptr && node->is_table(); }

/// A number, a list, or { from, to, points }.
Slice::Coordinate read_coordinate(Section& section, const std::string& key, Rules<List> rules,
                                  int usual_points) {
  if (!runs(section.take(key))) {
    const std::optional<List> values = section.find<List>(key, std::move(rules));
    if (values && values->empty()) {
      throw section.error(key, "the list is empty");
    }
    return {values.value_or(List{})};
  }
  Section span = section.child(key);
  const auto from = span.get<double>("from", {.range = rules.range});
  const auto to = span.get<double>("to", {.range = rules.range});
  const int points =
      span.get<int>("points", {.fallback = usual_points, .range = {.min = 2, .max = 10'000}});
  Node resolved = span.finish();
  resolved.whole = true;
  section.record(key, std::move(resolved));
  if (!(to - from > 1e-6 * std::max({std::abs(from), std::abs(to), 1e-6}))) {
    throw span.error("to", "must be above `from`");
  }
  Slice::Coordinate coordinate{.runs = true};
  for (int n = 0; n < points; ++n) {
    // In this form a range about zero is its own mirror image, to the last bit.
    coordinate.values.push_back((from * (points - 1 - n) + to * n) / (points - 1));
  }
  return coordinate;
}

/// δf can be had only where the recipe solves. An override of the wall's velocity should not make
/// the recipe wrong, so the nearest one stands in.
List solved_velocities(const Slice& slice, const List& wanted, const Subjects& subjects,
                       Words& warnings) {
  const auto first = std::ranges::find_if(subjects.strategies, [&](const auto& strategy) {
    return !strategy.velocities.empty() && std::ranges::count(slice.strategies, strategy.label) > 0;
  });
  if (first == subjects.strategies.end()) {
    return {};
  }
  if (wanted.empty()) {
    return {first->velocities.front()};
  }
  List found;
  for (const double v : wanted) {
    const double nearest =
        std::ranges::min(first->velocities, {}, [&](double other) { return std::abs(other - v); });
    if (nearest != v) {
      warnings.push_back("delta_f." + toml_key(slice.label) + ": " + printable(first->label) +
                         " does not solve v = " + shortest(v) +
                         ", so δf is taken at v = " + shortest(nearest) +
                         "; add that speed to its velocities, or ask for this one");
    }
    found.push_back(nearest);
  }
  return found;
}

Slice read_slice(Section& section, const Subjects& subjects) {
  constexpr std::array keys{"z", "p_perp", "p_z"};
  const auto axes = std::ranges::count_if(keys, [&](auto key) { return runs(section.take(key)); });
  const int points = axes == 1 ? 201 : (axes == 2 ? 80 : 21);
  constexpr Range sane{.min = -1e6, .max = 1e6};
  Slice slice;
  slice.coordinates = {
      read_coordinate(section, "z", {.range = sane}, points),
      read_coordinate(section, "p_perp", {.fallback = List{0}, .range = {0, sane.max}}, points),
      read_coordinate(section, "p_z", {.range = sane}, points)};
  slice.parity = section.get<bool>("parity", {.fallback = false});
  if (slice.parity && axes != 1) {
    throw section.error("parity", "the even and odd parts need a range in just one coordinate");
  }
  const Words labels = strategy_labels(subjects);
  slice.strategies =
      section.find<Words>("strategies", {.optional = true, .choices = labels}).value_or(labels);
  slice.species = section.get<Words>("species", {.optional = true, .choices = subjects.species});
  return slice;
}

/// At most how many values of δf are stored, and in how many panels.
std::pair<double, double> size_of(const Slice& slice, const Subjects& subjects) {
  auto values =
      static_cast<double>(slice.velocities.size() * slice.strategies.size() *
                          (slice.species.empty() ? subjects.species : slice.species).size());
  double panels = 1;
  for (const Slice::Coordinate& coordinate : slice.coordinates) {
    values *= static_cast<double>(coordinate.values.size());
    panels *= coordinate.runs ? 1 : static_cast<double>(coordinate.values.size());
  }
  return {values, std::ranges::any_of(slice.coordinates, &Slice::Coordinate::runs) ? panels : 0};
}

}  // namespace

FigureOptions read_figure_options(Section& root, const Subjects& subjects, Words& warnings) {
  FigureOptions options;
  Section report = root.child("report");
  options.reference = report.get<std::string>(
      "reference", {.optional = true, .choices = strategy_labels(subjects)});
  options.velocities = read_velocities(report);
  if (const Node resolved = report.finish(); report.table() != nullptr) {
    root.record("report", resolved);
  }

  Section group = root.child("delta_f");
  if (group.table() == nullptr) {
    return options;
  }
  double stored = 0;
  for (const Node& table : group.table()->children) {
    check_label(table, "delta_f." + toml_key(table.key));
    Section section = group.child(table.key);
    Slice slice = read_slice(section, subjects);
    slice.label = table.key;
    const List wanted = read_velocities(section);
    if (subjects.has_model && !wanted.empty()) {
      throw section.error("velocity",
                          "with a [model], δf is taken at the speed that is found: remove this key",
                          RecipeError::Fault::key);
    }
    const bool enabled = section.get<bool>("enabled", {.fallback = true});
    group.record(table.key, section.finish());
    if (!enabled) {
      continue;
    }
    slice.velocities = subjects.has_model ? List{not_a_number}
                                          : solved_velocities(slice, wanted, subjects, warnings);
    const auto [values, panels] = size_of(slice, subjects);
    stored += values;
    if (stored > limits::delta_f_values || panels > limits::delta_f_panels) {
      throw section.error("", "a case may keep at most " + std::to_string(limits::delta_f_values) +
                                  " values of δf, and one table may ask for at most " +
                                  std::to_string(limits::delta_f_panels) + " panels");
    }
    options.slices.push_back(std::move(slice));
  }
  root.record("delta_f", group.finish());
  return options;
}

Sample report_settings(const FigureOptions& options) {
  return {.kind = "report",
          .words = {{"reference", options.reference}},
          .arrays = {{.name = "velocity", .unit = "1", .values = options.velocities}}};
}

}  // namespace wallflow::framework
