#include "stages/friction/stage.hpp"

#include <algorithm>
#include <map>

#include "base/guard.hpp"
#include "base/strings.hpp"
#include "report/budget.hpp"
#include "setup/problem.hpp"
#include "stages/friction/comparison.hpp"
#include "stages/friction/figures.hpp"
#include "stages/friction/measure.hpp"
#include "stages/friction/sampling.hpp"

namespace wallflow::framework {
namespace {

void solve_point(const Case& one, const PreparedStrategy& strategy, const Numbers& z, Detail detail,
                 Attempt& attempt) {
  const Problem problem = problem_at(one, col::point.v(attempt.row));
  try {
    guarded(strategy.who, [&] {
      const std::shared_ptr<const Solution> solution = strategy.plugin->solve(problem);
      if (!solution) {
        throw Failure("plugin_error", "it gave no solution");
      }
      read_solution(one, problem, *solution, z, attempt.row);
      if (detail == Detail::all) {
        attempt.row.samples = sample_point(std::any_cast<const FigureOptions&>(one.settings),
                                           problem, *solution, attempt.row);
      }
    });
  } catch (const ConvergenceFailure& failure) {
    record_diagnostics(failure.diagnostics(), attempt.if_failed);
    throw Failure(failure.status(), strategy.who + ": " + failure.what());
  }
}

void describe_wall(const Case& one, CaseResult& shared) {
  const Problem& problem = one.problem;
  shared.width = problem.width;
  shared.z = profile_grid(problem);
  for (const std::size_t place : output_order(one)) {
    MassProfile& mass = shared.masses.emplace_back(MassProfile{problem.species[place].label, {}});
    for (const double z : shared.z) {
      mass.mass2.push_back(problem.species[place].mass2(z).value);
    }
  }
  shared.samples = {report_settings(std::any_cast<const FigureOptions&>(one.settings))};
}

/// One line for each kind of warning, however many points give it.
void gather_warnings(Results& results) {
  using col::point;
  const Rows& points = results.table(point).rows;
  std::map<std::string, std::vector<const Row*>> given;
  std::map<std::string, std::vector<const Row*>> negative;
  std::vector<const Row*> doubtful;
  for (const Row& row : points) {
    for (const Row& warning : point.warnings(row)) {
      given[point.strategy(row) + ": " + col::warning.message(warning)].push_back(&row);
    }
    if (point.friction(row) < -point.error(row)) {
      negative[point.strategy(row)].push_back(&row);
    }
    if (!point.failed(row) && point.perturbation(row) > doubtful_perturbation) {
      doubtful.push_back(&row);
    }
  }
  for (const auto& [warning, rows] : given) {
    results.warnings.push_back(warning + (rows.size() == 1
                                              ? " (v = " + shortest(point.v(rows.front())) + ")"
                                              : " (" + std::to_string(rows.size()) + " points)"));
  }
  if (!doubtful.empty()) {
    const Row& worst = *std::ranges::max(doubtful, {}, point.perturbation);
    results.warnings.push_back(doubtful_warning + (" at " + std::to_string(doubtful.size())) +
                               " of " + std::to_string(points.size()) +
                               " points, where δf is above " + shortest(doubtful_perturbation) +
                               " f; it reaches " + rounded(point.perturbation(worst), 2) +
                               " f at " + results.place_of(worst) +
                               ". Take those frictions as estimates");
  }
  for (const auto& [strategy, rows] : negative) {
    results.warnings.push_back(
        strategy + ": the friction is negative at " + std::to_string(rows.size()) +
        (rows.size() == 1 ? " point" : " points") +
        ", from v = " + shortest(point.v(std::ranges::min(rows, {}, point.v))) + " to " +
        shortest(point.v(std::ranges::max(rows, {}, point.v))) +
        ". Collisions only make entropy, so that is a fault of the approximation: use a strategy "
        "with no ansatz there");
  }
}

class FrictionStage final : public Stage {
 public:
  FrictionStage()
      : Stage({.command = "run",
               .help = "Find the friction at every point of a recipe",
               .heading = "Friction",
               .tables = {&col::point, &col::profile},
               .keys = {"report", "delta_f"}}) {}

  std::any read_keys(Section& root, const Subjects& subjects,
                     std::vector<std::string>& warnings) const override {
    return read_figure_options(root, subjects, warnings);
  }

  void solve(Run& run) const override {
    std::vector<Job> jobs;
    for (const Case& one : run.plan.cases) {
      if (one.has_model) {
        throw RecipeError(one.model.where,
                          "with a [model] the wall is a result: use `wallflow velocity`");
      }
      CaseResult& shared = run.results.cases[&one - run.plan.cases.data()];
      try {
        if (run.detail == Detail::all && !one.failure) {
          describe_wall(one, shared);
        }
      } catch (const Failure& failure) {
        throw RecipeError(one.wall.where, failure.what());
      }
      Row row = unsolved_point(one, shared.z.size());
      for (const PreparedStrategy& strategy : one.strategies) {
        for (const double velocity : strategy.velocities) {
          col::point.v(row) = velocity;
          jobs.push_back({&one, &strategy, row, [&](Attempt& attempt) {
                            solve_point(one, strategy, shared.z, run.detail, attempt);
                          }});
        }
      }
    }
    run.perform(std::move(jobs));
    gather_warnings(run.results);
  }

  [[nodiscard]] Rows derive(const Schema& /*schema*/, const Results& results) const override {
    return profiles_of(results);
  }
  [[nodiscard]] bool consistent(const Results& results) const override {
    return points_fit_cases(results);
  }

  [[nodiscard]] std::string summary(const Results& results,
                                    const std::string& reference) const override {
    return to_text(friction_tables(group_points(results, reference), lines_for_answer(results)));
  }
  [[nodiscard]] std::vector<Chapter> chapters(const Results& results,
                                              const std::string& reference) const override {
    return friction_chapters(results, reference);
  }
  [[nodiscard]] std::vector<TextTable> compare(
      const std::vector<Named<Results>>& runs) const override {
    return friction_tables(runs);
  }
};

}  // namespace

const Stage& friction_stage() {
  static const FrictionStage stage;
  return stage;
}

}  // namespace wallflow::framework
