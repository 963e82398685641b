// The `velocity` key of the wall and of a strategy.
#include <algorithm>
#include <charconv>
#include <cmath>

#include "base/limits.hpp"
#include "base/strings.hpp"
#include "recipe/section.hpp"

namespace wallflow::framework {
namespace {

constexpr Range subluminal{.min = 0, .max = 1, .open = true};

/// 0.05 + 2 × 0.05 should be the 0.15 that a user would type.
double as_typed(double value) {
  const std::string digits = rounded(value, 14);
  std::from_chars(digits.data(), digits.data() + digits.size(), value);
  return value;
}

RecipeError too_many(const Section& section, double count) {
  return section.error("velocity", "that makes " + rounded(count, 7) +
                                       " velocities, and the limit is " +
                                       std::to_string(limits::velocities));
}

std::vector<double> read_range(Section& section) {
  Section range = section.child("velocity");
  const auto from = range.get<double>("from", {.range = subluminal});
  const auto to = range.get<double>("to", {.range = subluminal});
  const auto step = range.find<double>("step", {.optional = true, .range = positive});
  const auto points =
      range.find<int>("points", {.optional = true, .range = {.min = 2, .max = limits::velocities}});
  Node resolved = range.finish();
  resolved.whole = true;
  section.record("velocity", std::move(resolved));

  if (step.has_value() == points.has_value()) {
    throw step ? range.error("points", "give `step` or `points`, not both")
               : range.error("", "a range needs `step` or `points`");
  }
  if (to < from || (points && to == from)) {
    throw range.error("to", points ? "must be above `from`" : "must not be below `from`");
  }
  const double spacing = points ? (to - from) / (*points - 1) : step.value_or(0);
  const double count = points ? *points : std::floor((to - from) / spacing + 1e-9) + 1;
  if (count > limits::velocities) {
    throw too_many(section, count);
  }
  std::vector<double> velocities = {from};
  for (int i = 1; i < static_cast<int>(count); ++i) {
    velocities.push_back(i + 1 == points ? to : std::min(as_typed(from + i * spacing), to));
  }
  return velocities;
}

}  // namespace

std::vector<double> read_velocities(Section& section) {
  const Node* node = section.take("velocity");
  if (node == nullptr) {
    return {};
  }
  if (node->children.size() > limits::velocities) {
    throw too_many(section, static_cast<double>(node->children.size()));
  }
  std::vector<double> velocities =
      node->is_table() ? read_range(section)
                       : section.get<std::vector<double>>("velocity", {.range = subluminal});
  if (velocities.empty()) {
    throw section.error("velocity", "the list is empty");
  }
  std::vector<double> sorted = velocities;
  std::sort(sorted.begin(), sorted.end());
  if (const auto twice = std::adjacent_find(sorted.begin(), sorted.end()); twice != sorted.end()) {
    throw section.error("velocity", shortest(*twice) + " is there twice");
  }
  return velocities;
}

}  // namespace wallflow::framework
