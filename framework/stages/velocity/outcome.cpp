#include "stages/velocity/outcome.hpp"

#include <algorithm>
#include <cmath>

#include "base/guard.hpp"
#include "base/strings.hpp"
#include "physics/wall/path.hpp"
#include "physics/wall/walls.hpp"
#include "setup/binding.hpp"
#include "setup/problem.hpp"
#include "stages/friction/measure.hpp"
#include "stages/friction/sampling.hpp"
#include "stages/velocity/across.hpp"

namespace wallflow::framework {
namespace {

using namespace physics;

Kinetics kinetics_of(const Case& one, const PreparedStrategy& strategy) {
  Kinetics kinetics{
      .pose = [&one](Wall wall) { return make_problem(one, std::move(wall)); },
      .strategy = strategy.plugin,
      .who = strategy.who,
      .tolerance = value_in_role(*strategy.plugin, ParameterRole::tolerance).value_or(0),
      .shape = one.shape.plugin,
      .shape_who = one.shape.who,
      .is_ansatz = !caveat_of(one).empty()};
  for (const PreparedSpecies* species : solving_order(one)) {
    if (species->info.perturbed) {
      kinetics.masses.emplace_back([species, &one](std::span<const double> fields, double t) {
        return mass2_at(*species, fields, t, one.temperature);
      });
    }
  }
  return kinetics;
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

void describe_flow(const Case& one, Hydrodynamics& hydrodynamics, const Junction& junction,
                   Attempt& attempt) {
  Row& wall = attempt.row;
  const double unit = one.temperature;
  col::wall.outcome(wall) = name_of(junction.regime);
  col::wall.t_plus(wall) = junction.t_plus * unit;
  col::wall.t_minus(wall) = junction.t_minus * unit;
  col::wall.v_plus(wall) = junction.v_plus;
  col::wall.v_minus(wall) = junction.v_minus;
  const auto [points, kinetic] = hydrodynamics.surroundings(junction);
  if (points.empty()) {
    attempt.warnings.emplace_back(
        "the inside phase ends in the rarefaction wave, so κ is not known; the speed holds, but "
        "take no spectrum from this flow");
    return;
  }
  const Fluid outside = hydrodynamics.outside()(1);
  col::wall.kappa(wall) = 4 * kinetic / (3 * col::wall.alpha_pseudotrace(wall) * outside.enthalpy);
  wall.samples.push_back(
      {.kind = "flow",
       .arrays = {column("xi", "", points, &WavePoint::xi), column("u", "", points, &WavePoint::u),
                  column("T", "GeV", points, [&](const WavePoint& p) { return p.t * unit; })}});
}

/// The size of δf is physics. A truncated expansion tells it only where nothing better is solved.
bool tells_size_of_delta_f(const Case& one, const PreparedStrategy& strategy) {
  const auto has = [](const PreparedStrategy& other, ParameterRole role) {
    return !other.failure && value_in_role(*other.plugin, role).has_value();
  };
  return !has(strategy, ParameterRole::order) ||
         std::ranges::none_of(one.strategies, [&](const PreparedStrategy& other) {
           return has(other, ParameterRole::tolerance) && !has(other, ParameterRole::order);
         });
}

WallFriction friction_on(const Case& one, const PreparedStrategy& strategy,
                         const SteadyWall& steady, Attempt& attempt) {
  using col::point;
  WallFriction friction{unsolved_point(one, steady.problem.grid.size()), steady.problem.grid};
  Row& row = friction.point;
  point.strategy(row) = col::wall.strategy(attempt.row);
  point.friction(row) = point.error(row) = 0;
  if (steady.solution) {  // there is none if no species is perturbed
    read_solution(one, steady.problem, *steady.solution, friction.z, row);
    row.samples = sample_point(std::any_cast<const FigureOptions&>(one.settings), steady.problem,
                               *steady.solution, row);
  }
  std::ranges::transform(point.warnings(row), std::back_inserter(attempt.warnings),
                         col::warning.message);
  if (point.perturbation(row) > doubtful_perturbation && tells_size_of_delta_f(one, strategy)) {
    attempt.warnings.push_back(doubtful_warning +
                               (", since δf reaches " + rounded(point.perturbation(row), 2)) +
                               " f: take this speed as an estimate");
  }
  return friction;
}

void describe_runaway(const Findings& findings, Attempt& attempt) {
  Row& wall = attempt.row;
  col::wall.outcome(wall) = "runaway";
  col::wall.v_w(wall) = 1;
  col::wall.error(wall) = 0;
  const bool has_flow = !std::ranges::all_of(findings.probes, &Probe::forbidden);
  col::wall.message(wall) =
      std::string(has_flow ? "the pressure has no zero up to v_w = 0.99"
                           : "the transition is so strong that no flow around the "
                             "bubble has a v_w of 0.99 or less") +
      ". The driving pressure is " + rounded(col::wall.driving_pressure(wall), 4) +
      " T⁴, and the friction of the recipe's species as v_w → 1 is " +
      rounded(col::wall.limiting_friction(wall), 4) +
      " T⁴ (Bödeker and Moore). Transition radiation, which in the end "
      "stops any wall in a gauge theory, is left out";
  if (std::ranges::any_of(findings.probes, [](const Probe& p) {
        return p.reading.flaw && p.reading.flaw->status() == "no_wall_shape";
      })) {
    attempt.warnings.emplace_back(
        "at some speeds no shape of the wall is balanced, so the pressure there is only an "
        "estimate; another [wall] plugin can confirm the runaway");
  }
}

/// Adds what V's noise does to the sound speeds, which a fast deflagration or a hybrid follows.
void settle_error(const PhasePair& phases, const Reading& reading, Attempt& attempt) {
  Row& wall = attempt.row;
  double noise = 0;
  for (const Minimum* phase : {&phases.outside, &phases.inside}) {
    noise += col::wall.v_w(wall) * phase->slope_noise / phase->entropy_slope;
  }
  const bool noisy =
      noise + col::wall.error(wall) * reading.noise / reading.error > col::wall.error(wall) / 2;
  col::wall.error(wall) = col::zero.error(col::wall.zeros(wall).front()) += noise;
  if (col::wall.error(wall) > promised_error) {
    attempt.warnings.push_back(
        "the error on v_w is " + rounded(col::wall.error(wall), 2) +
        (noisy ? ", since V is noisy; more digits in it lower the error"
               : ", since the pressure is nearly flat there; a smaller tolerance in the strategy "
                 "lowers it"));
  }
}

}  // namespace

std::optional<WallFriction> find_wall(const Case& one, const PreparedStrategy& strategy,
                                      Transition transition, SearchScope scope, Detail detail,
                                      Attempt& attempt) {
  Row& wall = attempt.row = transition.common;
  col::wall.case_label(wall) = one.label;
  col::wall.strategy(wall) = strategy.label;
  if (transition.branches.empty()) {
    col::wall.outcome(wall) = "no_transition";
    col::wall.v_w(wall) = col::wall.error(wall) = 0;
    col::wall.message(wall) =
        "V is no lower inside than outside at T_n, so nothing drives the wall";
    return {};
  }
  PressureSolver solver(kinetics_of(one, strategy), transition.hydrodynamics);
  const Findings findings = find_walls(solver, transition.branches, scope);
  // The pressures that were found show what went wrong.
  col::wall.solves(wall) = col::wall.solves(attempt.if_failed) = solver.solves();
  wall.samples = attempt.if_failed.samples = {pressure_curve(findings)};
  attempt.warnings = findings.warnings;
  if (const std::optional<Failure>& failure = findings.failure) {
    const bool short_table = failure->status() == "table_too_short";
    throw with_noise({failure->status(),
                      failure->what() + (short_table ? transition.temperatures_needed() : "")},
                     transition.hydrodynamics.potential(), 1);
  }
  if (transition.obstacle) {
    attempt.warnings.push_back(*transition.obstacle);
  }
  if (findings.zeros.empty()) {
    describe_runaway(findings, attempt);
    return {};
  }
  for (const Zero& zero : findings.zeros) {
    Row& row = col::wall.zeros(wall).emplace_back(col::zero.row());
    col::zero.v_w(row) = zero.v_w;
    col::zero.error(row) = zero.error;
    col::zero.stable(row) = zero.stable;
    col::zero.regime(row) = name_of(transition.hydrodynamics.match(zero.v_w).regime);
  }
  col::wall.v_w(wall) = findings.zeros.front().v_w;
  col::wall.error(wall) = findings.zeros.front().error;
  const PhasePair& phases = transition.hydrodynamics.phases();
  const SteadyWall& steady = solver.wall_at(col::wall.v_w(wall));
  settle_error(phases, steady.reading, attempt);
  if (!transition.obstacle && one.fields.size() > 1) {  // its path need not be straight
    if (const auto obstacle = check_path(phases, path_of(steady.shape->points(), phases))) {
      attempt.warnings.push_back(*obstacle);
    }
  }
  describe_shape(one, steady, detail, attempt);
  describe_flow(one, transition.hydrodynamics, steady.equations.junction(), attempt);
  return guarded(strategy.who, [&] { return friction_on(one, strategy, steady, attempt); });
}

}  // namespace wallflow::framework
