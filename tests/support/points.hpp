// From a recipe's text to what a strategy is given, for tests and the benchmark.
#pragma once

#include <memory>
#include <string>
#include <vector>

#include "pipeline/stage.hpp"
#include "setup/problem.hpp"

namespace wallflow::testing {

struct ReadyPoint {
  std::string case_label;
  std::string strategy_label;
  double velocity = 0;
  Problem problem;
  std::shared_ptr<const Strategy> strategy;

  [[nodiscard]] std::shared_ptr<const Solution> solve() const { return strategy->solve(problem); }
};

/// By case, then strategy, then velocity. `overrides` are as for `--set`. Each call makes a new
/// collision operator, unless it is given a cache.
inline std::vector<ReadyPoint> points_of(const std::string& text,
                                         const std::vector<std::string>& overrides = {},
                                         const framework::PlanOptions& options = {}) {
  framework::Recipe recipe = framework::parse_recipe(text);
  for (const std::string& assignment : overrides) {
    recipe.set(assignment);
  }
  const framework::Plan plan = framework::make_plan(recipe, options);
  std::vector<ReadyPoint> points;
  for (const framework::Case& one : plan.cases) {
    for (const framework::PreparedStrategy& strategy : one.strategies) {
      if (strategy.failure) {
        throw Failure(*strategy.failure);
      }
      for (const double v : strategy.velocities) {
        points.push_back(
            {one.label, strategy.label, v, framework::problem_at(one, v), strategy.plugin});
      }
    }
  }
  return points;
}

}  // namespace wallflow::testing
