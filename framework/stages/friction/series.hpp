// A run's points, grouped for comparison.
#pragma once

#include <cstddef>
#include <string>
#include <vector>

#include "report/overview.hpp"
#include "stages/friction/columns.hpp"

namespace wallflow::framework {

/// The points of one case and one strategy. It refers to the Results that it was made from.
struct Series {
  std::string case_label;
  std::string strategy;
  std::size_t style = 0;           ///< the strategy's place among all of the run's
  std::vector<const Row*> points;  ///< by ascending velocity

  /// Null if that velocity was not solved.
  [[nodiscard]] const Row* at(double velocity) const;
};

struct CaseSeries {
  const CaseResult* result = nullptr;
  std::vector<Series> series;  ///< in the recipe's order; never empty
  std::size_t reference = 0;

  [[nodiscard]] const Series* find(const std::string& strategy) const;
  /// Words for a title: the case's label after `prefix`, or nothing where the recipe has no cases.
  [[nodiscard]] std::string named(const std::string& prefix) const;
  /// Those at which F(z) is drawn.
  [[nodiscard]] std::vector<double> shown_velocities() const;
};

/// `reference` names the strategy to measure from. If a case lacks it, its recipe's choice holds.
std::vector<CaseSeries> group_points(const Results& results, const std::string& reference = {});

/// At most `count` of `values`, evenly spread, with both ends.
std::vector<double> thinned(const std::vector<double>& values, std::size_t count);

}  // namespace wallflow::framework
