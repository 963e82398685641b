#include "velocity/velocity.hpp"

#include <algorithm>
#include <cmath>
#include <variant>

#include "base/guard.hpp"
#include "base/stopwatch.hpp"
#include "base/strings.hpp"
#include "physics/numerics/gsl.hpp"
#include "run/measure.hpp"
#include "velocity/answer.hpp"

namespace wallflow::framework {
namespace {

using namespace velocity;

/// Keeps only the pressures that were found on the way, which show what went wrong.
void record_failure(const Case& one, const Failure& failure, Answer& answer) {
  WallResult wall{.outcome = failure.status(),
                  .failed = true,
                  .message = failure.what(),
                  .solves = answer.wall.solves};
  for (const std::string& name : one.fields) {
    wall.fields.push_back({name});
  }
  wall.samples = std::move(answer.wall.samples);
  std::erase_if(wall.samples, [](const Sample& sample) { return sample.kind != "pressure"; });
  Point point{.status = wall.outcome, .message = wall.message, .species = unsolved_species(one, 0)};
  answer = {.wall = std::move(wall), .point = std::move(point)};
}

/// In a catch block. The search's own failures are whole sentences, with no one to blame.
Failure caught_failure() {
  try {
    try {
      throw;
    } catch (const Failure& failure) {
      throw PluginFailure(failure.status(), failure.what());
    }
  } catch (...) {
    return current_failure();
  }
}

using Start = std::variant<Failure, Transition>;

Start start_case(const Case& one) {
  try {
    return one.failure ? Start(*one.failure) : Start(Transition(one));
  } catch (const InputError&) {
    throw;
  } catch (...) {
    return caught_failure();
  }
}

Answer attempt(const Case& one, const PreparedStrategy& strategy, const Start& start) {
  const Stopwatch watch;
  Answer answer;
  try {
    if (const Failure* failure =
            strategy.failure ? &*strategy.failure : std::get_if<Failure>(&start)) {
      throw Failure(*failure);
    }
    find_wall(one, strategy, std::get<Transition>(start), answer);
  } catch (...) {
    record_failure(one, caught_failure(), answer);
  }
  answer.wall.case_label = one.label;
  answer.wall.strategy = strategy.label;
  answer.wall.seconds = watch.seconds();
  return answer;
}

/// A case has one grid for F(z), but each strategy has its own wall.
void gather(std::span<Answer> answers, CaseResult& shared, Results& results) {
  double narrowest = HUGE_VAL;
  double reach = 0;
  for (const Answer& answer : answers) {
    for (const FieldResult& field : answer.wall.fields) {
      narrowest = std::fmin(narrowest, field.width);
      reach = std::fmax(reach, std::abs(field.centre) + 8 * field.width);
    }
  }
  if (reach > 0) {
    const int half = static_cast<int>(std::min(8 * reach / narrowest, 1000.0));
    for (int i = -half; i <= half; ++i) {
      shared.z.push_back(reach * i / half);
    }
    shared.width = narrowest;
  }
  for (Answer& answer : answers) {
    const WallResult& wall = results.walls.emplace_back(std::move(answer.wall));
    const std::string place =
        (results.cases.size() > 1 ? "case " + wall.case_label + ", " : "") + wall.strategy + ": ";
    for (const std::string& warning : answer.warnings) {
      results.warnings.push_back(place + warning);
    }
    if (!answer.point) {
      continue;
    }
    Point& point = results.points.emplace_back(std::move(*answer.point));
    point.case_label = wall.case_label;
    point.strategy = wall.strategy;
    point.velocity = wall.v_w;
    point.seconds = wall.seconds;
    for (SpeciesResult& species : point.species) {
      std::vector<double> density(shared.z.size(), not_a_number);
      if (point.ok()) {
        const Spline spline(answer.z, species.density);
        std::ranges::transform(shared.z, density.begin(),
                               [&](double z) { return spline.value(z); });
      }
      species.density = std::move(density);
    }
  }
}

void cite_method(Results& results) {
  results.citations.push_back({"Laurent:2022jrs", "Laurent, Benoit and Cline, James M.",
                               "First principles determination of bubble wall velocity", 2022,
                               "2204.13120"});
  if (std::ranges::any_of(results.walls,
                          [](const WallResult& w) { return w.outcome == "runaway"; })) {
    results.citations.push_back({"Bodeker:2009qy", "Bödeker, Dietrich and Moore, Guy D.",
                                 "Can electroweak bubble walls run away?", 2009, "0903.4099"});
  }
}

}  // namespace

Results solve_velocities(const Plan& plan, const Progress& progress) {
  if (!plan.has_model()) {
    throw RecipeError(
        plan.origin,
        "the wall's velocity needs a [model]; for the friction on a given wall use `wallflow run`");
  }
  const Stopwatch watch;
  std::vector<Start> starts;
  std::vector<std::pair<std::size_t, const PreparedStrategy*>> jobs;
  for (const Case& one : plan.cases) {
    for (const PreparedStrategy& strategy : one.strategies) {
      jobs.emplace_back(starts.size(), &strategy);
    }
    starts.push_back(start_case(one));
  }
  std::vector<Answer> answers(jobs.size());
  for_each_job(
      jobs.size(),
      [&](std::size_t n) {
        const auto [c, strategy] = jobs[n];
        answers[n] = attempt(plan.cases[c], *strategy, starts[c]);
      },
      progress);

  Results results = blank_results(plan);
  std::span<Answer> rest = answers;
  for (std::size_t c = 0; c < plan.cases.size(); ++c) {
    const std::size_t count = plan.cases[c].strategies.size();
    gather(rest.first(count), results.cases[c], results);
    rest = rest.subspan(count);
  }
  cite_method(results);
  results.threads = thread_count();
  results.seconds = watch.seconds();
  return results;
}

}  // namespace wallflow::framework
