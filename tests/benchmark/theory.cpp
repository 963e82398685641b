#include "theory.hpp"

#include "support/points.hpp"

namespace wallflow::benchmark {

void derived_collisions(Table& table, double lu) {
  const std::string top = R"(
wall = { plugin = "tanh", vev = 150, width = 5, velocity = [0.2, 0.4, 0.6, 0.8] }
theory.plugin = "standard_model"
[species.top]
[strategy.full]
)";
  // From the fields on, with both refinements that `full` needs for its error.
  const double operator_seconds = seconds_of([&] {
    const auto collisions = testing::points_of(top).front().problem.collisions;
    for (const int refinement : {0, 1}) {
      static_cast<void>(collisions->massless({.refinement = refinement}));
    }
  });
  table.at_most("the top's operator in the Standard Model", operator_seconds / lu, 3, "LU");

  const auto friction_seconds = [&](const std::string& splitting) {
    const auto points = testing::points_of(top, {"collisions.splitting=" + splitting});
    const auto solve_all = [&] {
      for (const auto& point : points) {
        static_cast<void>(point.solve());
      }
    };
    solve_all();
    return seconds_of(solve_all);
  };
  table.at_most("with splitting against without: one friction",
                friction_seconds("true") / friction_seconds("false"), 3, "times");
}

}  // namespace wallflow::benchmark
