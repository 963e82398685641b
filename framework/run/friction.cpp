#include "run/friction.hpp"

#include <algorithm>
#include <cmath>
#include <map>
#include <numeric>

#include "base/guard.hpp"
#include "base/stopwatch.hpp"
#include "base/strings.hpp"
#include "run/measure.hpp"
#include "run/sampling.hpp"
#include "setup/problem.hpp"

namespace wallflow::framework {
namespace {

/// A point as it stands if it fails.
Point blank_point(const Job& job, const CaseResult& shared) {
  return {.case_label = job.one->label,
          .strategy = job.strategy->label,
          .velocity = job.velocity,
          .species = unsolved_species(*job.one, shared.z.size())};
}

Point solved(const Job& job, const CaseResult& shared, Detail detail) {
  Point point = blank_point(job, shared);
  const Problem problem = problem_at(*job.one, job.velocity);
  const std::shared_ptr<const Solution> solution = job.strategy->plugin->solve(problem);
  if (!solution) {
    throw Failure("plugin_error", "it gave no solution");
  }
  read_solution(*job.one, problem, *solution, shared.z, point);
  if (detail == Detail::all) {
    point.samples = sample_point(job.one->figures, problem, *solution, point);
  }
  return point;
}

Point failed(const Job& job, const CaseResult& shared, const Failure& failure) {
  Point point = blank_point(job, shared);
  point.status = failure.status();
  point.message = failure.what();
  return point;
}

Point attempt(const Job& job, const CaseResult& shared, Detail detail) {
  try {
    if (job.strategy->failure) {
      throw Failure(*job.strategy->failure);
    }
    return guarded(job.strategy->who, [&] { return solved(job, shared, detail); });
  } catch (const ConvergenceFailure& failure) {
    Point point = failed(job, shared, current_failure());
    point.message = job.strategy->who + ": " + point.message;
    point.diagnostics = failure.diagnostics();
    return point;
  } catch (...) {
    return failed(job, shared, current_failure());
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
  shared.samples = {report_settings(one.figures)};
}

/// One line for each kind of warning, however many points give it.
void gather_warnings(Results& results) {
  std::map<std::string, std::vector<const Point*>> given;
  std::vector<const Point*> doubtful;
  for (const Point& point : results.points) {
    for (const std::string& warning : point.diagnostics.warnings) {
      given[point.strategy + ": " + warning].push_back(&point);
    }
    if (point.ok() && point.diagnostics.perturbation > doubtful_perturbation) {
      doubtful.push_back(&point);
    }
  }
  for (const auto& [warning, points] : given) {
    results.warnings.push_back(warning + (points.size() == 1
                                              ? " (v = " + shortest(points.front()->velocity) + ")"
                                              : " (" + std::to_string(points.size()) + " points)"));
  }
  if (!doubtful.empty()) {
    const Point& worst = **std::max_element(doubtful.begin(), doubtful.end(), [](auto a, auto b) {
      return a->diagnostics.perturbation < b->diagnostics.perturbation;
    });
    results.warnings.push_back("linearising is doubtful at " + std::to_string(doubtful.size()) +
                               " of " + std::to_string(results.points.size()) +
                               " points, where δf is above " + shortest(doubtful_perturbation) +
                               " f; it reaches " + rounded(worst.diagnostics.perturbation, 2) +
                               " f at " + results.place_of(worst));
  }
}

}  // namespace

std::vector<Job> jobs_of(const Plan& plan) {
  std::vector<Job> jobs;
  for (const Case& one : plan.cases) {
    for (const PreparedStrategy& strategy : one.strategies) {
      for (const double velocity : strategy.velocities) {
        jobs.push_back({&one, &strategy, velocity});
      }
    }
  }
  return jobs;
}

Results solve_frictions(const Plan& plan, const Progress& progress, Detail detail) {
  if (plan.has_model()) {
    throw RecipeError(plan.cases.front().model.where,
                      "with a [model] the wall is a result: use `wallflow velocity`");
  }
  const Stopwatch whole;
  Results results = blank_results(plan);
  for (std::size_t c = 0; c < plan.cases.size(); ++c) {
    try {
      if (detail == Detail::all && !plan.cases[c].failure) {
        describe_wall(plan.cases[c], results.cases[c]);
      }
    } catch (const Failure& failure) {
      throw RecipeError(plan.cases[c].wall.where, failure.what());
    }
  }

  // A recipe tends to list its most exact, and so slowest, strategy first. Starting all cases of
  // that one first leaves the short jobs to fill the end.
  const std::vector<Job> jobs = jobs_of(plan);
  std::vector<std::size_t> order(jobs.size());
  std::iota(order.begin(), order.end(), 0);
  const auto rank = [&](std::size_t i) {
    return jobs[i].strategy - jobs[i].one->strategies.data();
  };
  std::stable_sort(order.begin(), order.end(), [&](auto a, auto b) { return rank(a) < rank(b); });

  results.points.resize(jobs.size());
  for_each_job(
      jobs.size(),
      [&](std::size_t n) {
        const Stopwatch watch;
        const Job& job = jobs[order[n]];
        Point& point = results.points[order[n]];
        point = attempt(job, results.cases[job.one - plan.cases.data()], detail);
        point.seconds = watch.seconds();
      },
      progress);
  gather_warnings(results);
  results.threads = thread_count();
  results.seconds = whole.seconds();
  return results;
}

}  // namespace wallflow::framework
