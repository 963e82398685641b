#include "velocity/velocity.hpp"

#include <algorithm>
#include <chrono>
#include <cmath>
#include <variant>

#include "base/guard.hpp"
#include "base/strings.hpp"
#include "run/friction.hpp"
#include "run/measure.hpp"
#include "setup/problem.hpp"
#include "velocity/pressure.hpp"
#include "velocity/transition.hpp"

namespace wallflow::framework {
namespace {

using namespace velocity;
using Clock = std::chrono::steady_clock;

/// The error on v_w that the default tolerances are meant to keep within.
constexpr double promised_error = 1e-3;

double seconds_since(Clock::time_point start) {
  return std::chrono::duration<double>(Clock::now() - start).count();
}

/// One case and strategy.
struct Answer {
  WallResult wall;
  std::optional<Point> point;  ///< none for a runaway, or with no transition
  std::vector<double> z;       ///< of the point's F(z)
  std::vector<std::string> warnings;
};

template <class Items, class Read>
Dataset column(std::string name, std::string unit, const Items& items, const Read& read) {
  Dataset data{std::move(name), std::move(unit), {}, {}};
  for (const auto& item : items) {
    data.values.push_back(std::invoke(read, item));
  }
  return data;
}

Sample pressure_curve(const Findings& findings) {
  const std::vector<Probe>& probes = findings.probes;
  const auto pressure = [](const Probe& p) {
    return p.failure ? not_a_number : p.reading.pressure;
  };
  const auto flawed = [](const Probe& p) { return p.failure || p.reading.flaw ? 1.0 : 0.0; };
  const auto branch = [](const Probe& p) { return static_cast<double>(p.branch); };
  return {.kind = "pressure",
          .arrays = {
              column("v_w", "", probes, &Probe::v_w), column("pressure", "T^4", probes, pressure),
              column("detonation", "", probes, branch), column("flawed", "", probes, flawed)}};
}

Sample wall_profiles(const Case& one, const SteadyWall& steady, const std::vector<double>& z) {
  const Problem& problem = steady.problem;
  const double unit = one.temperature;
  Sample sample{
      .kind = "wall",
      .arrays = {
          column("z", "1/T", z, std::identity()),
          column("T", "GeV", z, [&](double x) { return problem.flow(x).temperature.value * unit; }),
          column("v", "", z, [&](double x) { return problem.flow(x).velocity.value; })}};
  for (std::size_t i = 0; i < one.fields.size(); ++i) {
    sample.arrays.push_back(column("field_" + std::to_string(i + 1), "GeV", z,
                                   [&](double x) { return problem.fields[i](x).value * unit; }));
  }
  return sample;
}

void describe_flow(const Case& one, Hydrodynamics& hydrodynamics, const Junction& junction,
                   Answer& answer) {
  WallResult& wall = answer.wall;
  const double unit = one.temperature;
  wall.outcome = name_of(junction.regime);
  wall.t_plus = junction.t_plus * unit;
  wall.t_minus = junction.t_minus * unit;
  wall.v_plus = junction.v_plus;
  wall.v_minus = junction.v_minus;
  const auto [points, kinetic] = hydrodynamics.surroundings(junction);
  if (points.empty()) {
    answer.warnings.emplace_back(
        "the inside phase ends in the rarefaction wave, so κ is not known");
    return;
  }
  const Fluid outside = hydrodynamics.outside()(1);
  wall.kappa = 4 * kinetic / (3 * wall.alpha_pseudotrace * outside.enthalpy);
  wall.samples.push_back(
      {.kind = "flow",
       .arrays = {column("xi", "", points, &WavePoint::xi), column("u", "", points, &WavePoint::u),
                  column("T", "GeV", points, [&](const WavePoint& p) { return p.t * unit; })}});
}

void describe_friction(const Case& one, const SteadyWall& steady, Answer& answer) {
  const Problem& problem = steady.problem;
  Point point{.total = {}};
  for (const std::size_t place : output_order(one)) {
    const Particle& particle = problem.species[place];
    SpeciesResult species{particle.label, steady.solution->friction(place), {}};
    for (const double z : answer.z) {
      species.density.push_back(particle.states * particle.mass2(z).slope *
                                steady.solution->moments(place, z).condensate);
    }
    point.total = {point.total.value + species.friction.value,
                   point.total.error + species.friction.error};
    point.species.push_back(std::move(species));
  }
  if (steady.solution) {
    point.diagnostics = steady.solution->diagnostics();
    if (std::isnan(point.diagnostics.perturbation)) {
      point.diagnostics.perturbation = measure_perturbation(problem, *steady.solution);
    }
  }
  const Diagnostics& diagnostics = point.diagnostics;
  answer.warnings.insert(answer.warnings.end(), diagnostics.warnings.begin(),
                         diagnostics.warnings.end());
  if (diagnostics.perturbation > doubtful_perturbation) {
    answer.warnings.push_back("linearising is doubtful, since δf reaches " +
                              rounded(diagnostics.perturbation, 2) + " f");
  }
  answer.point = std::move(point);
}

void describe_shape(const Case& one, const SteadyWall& steady, const Kinks& kinks, Answer& answer) {
  WallResult& wall = answer.wall;
  const Shape& shape = steady.wall.shape;
  wall.tanh_residual = steady.wall.balance.residual;
  for (std::size_t i = 0; i < one.fields.size(); ++i) {
    wall.fields[i].outside = steady.outside[i] * one.temperature;
    wall.fields[i].inside = steady.inside[i] * one.temperature;
  }
  for (std::size_t k = 0; k < kinks.fields.size(); ++k) {
    wall.fields[kinks.fields[k]].width = shape.widths[k];
    wall.fields[kinks.fields[k]].centre = shape.centres[k];
  }
  answer.z = steady.problem.grid;
  wall.samples.push_back(wall_profiles(one, steady, answer.z));
}

void describe_runaway(const Findings& findings, Answer& answer) {
  WallResult& wall = answer.wall;
  wall.outcome = "runaway";
  wall.v_w = 1;
  wall.error = 0;
  wall.message = "the pressure has no zero up to v_w = 0.99. The driving pressure is " +
                 rounded(wall.driving_pressure, 4) +
                 " T⁴, and the friction of the recipe's species as v_w → 1 is " +
                 rounded(wall.limiting_friction, 4) +
                 " T⁴ (Bödeker and Moore). Transition radiation, which in the end "
                 "stops any wall in a gauge theory, is left out";
  if (std::ranges::any_of(findings.probes, [](const Probe& p) {
        return p.reading.flaw && p.reading.flaw->status() == "no_wall_shape";
      })) {
    answer.warnings.emplace_back(
        "at some speeds no tanh shape is balanced, so the pressure there is only an estimate");
  }
}

void search(const Case& one, const StrategyUse& strategy, Transition transition, Answer& answer) {
  WallResult& wall = answer.wall = transition.common;
  if (transition.branches.empty()) {
    wall.outcome = "no_transition";
    wall.v_w = wall.error = 0;
    wall.message = "V is no lower inside than outside at T_n, so nothing drives the wall";
    return;
  }
  PressureGauge gauge(one, strategy, transition.hydrodynamics);
  const Findings findings = find_zeros(std::ref(gauge), transition.branches);
  wall.solves = gauge.solves();
  wall.samples = {pressure_curve(findings)};
  answer.warnings = findings.warnings;
  if (const std::optional<Failure>& failure = findings.failure) {
    const bool short_table = failure->status() == "table_too_short";
    throw Failure(failure->status(),
                  failure->what() + (short_table ? transition.temperatures_needed() : ""));
  }
  if (findings.zeros.empty()) {
    return describe_runaway(findings, answer);
  }
  for (const Zero& zero : findings.zeros) {
    wall.zeros.push_back(
        {zero.v_w, zero.error, zero.stable, name_of(gauge.wall_at(zero.v_w).junction.regime)});
  }
  wall.v_w = wall.zeros.front().v_w;
  wall.error = wall.zeros.front().error;
  if (wall.error > promised_error) {
    answer.warnings.push_back(
        "the error on v_w is " + rounded(wall.error, 2) +
        ", since the pressure is nearly flat there; a smaller tolerance in the strategy lowers it");
  }
  const SteadyWall& steady = gauge.wall_at(wall.v_w);
  describe_shape(one, steady, gauge.kinks(), answer);
  describe_flow(one, transition.hydrodynamics, steady.junction, answer);
  guarded(strategy.who, [&] { describe_friction(one, steady, answer); });
}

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
  Point point{.status = wall.outcome, .message = wall.message};
  for (const SpeciesUse& species : one.species) {
    if (species.info.perturbed) {
      point.species.push_back({.label = species.label});
    }
  }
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

Answer attempt(const Case& one, const StrategyUse& strategy, const Start& start) {
  const Clock::time_point begun = Clock::now();
  Answer answer;
  try {
    if (const Failure* failure =
            strategy.failure ? &*strategy.failure : std::get_if<Failure>(&start)) {
      throw Failure(*failure);
    }
    search(one, strategy, std::get<Transition>(start), answer);
  } catch (...) {
    record_failure(one, caught_failure(), answer);
  }
  answer.wall.case_label = one.label;
  answer.wall.strategy = strategy.label;
  answer.wall.seconds = seconds_since(begun);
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
  const Clock::time_point begun = Clock::now();
  std::vector<Start> starts;
  std::vector<std::pair<std::size_t, const StrategyUse*>> jobs;
  for (const Case& one : plan.cases) {
    for (const StrategyUse& strategy : one.strategies) {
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
  results.seconds = seconds_since(begun);
  return results;
}

}  // namespace wallflow::framework
