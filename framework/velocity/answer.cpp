#include "velocity/answer.hpp"

#include <algorithm>
#include <cmath>

#include "base/guard.hpp"
#include "base/strings.hpp"
#include "physics/wall/pressure.hpp"
#include "physics/wall/search.hpp"
#include "run/measure.hpp"
#include "setup/problem.hpp"

namespace wallflow::framework::velocity {
namespace {

/// The error on v_w that the default tolerances are meant to keep within.
constexpr double promised_error = 1e-3;

/// A strategy that declares a `tolerance` is asked for that much on v_w.
double tolerance_of(const Strategy& strategy) {
  for (const internal::Declaration* declaration : internal::declarations(strategy)) {
    if (declaration->name == "tolerance" && std::holds_alternative<double>(declaration->value)) {
      return std::get<double>(declaration->value);
    }
  }
  return 0;
}

Kinetics kinetics_of(const Case& one, const PreparedStrategy& strategy) {
  Kinetics kinetics{.pose = [&one](Wall wall) { return make_problem(one, std::move(wall)); },
                    .strategy = strategy.plugin,
                    .who = strategy.who,
                    .tolerance = tolerance_of(*strategy.plugin)};
  for (const PreparedSpecies* species : solving_order(one)) {
    if (species->info.perturbed) {
      kinetics.masses.emplace_back([species, &one](std::span<const double> fields, double t) {
        return mass2_at(*species, fields, t, one.temperature);
      });
    }
  }
  return kinetics;
}

template <class Items, class Read>
Array column(std::string name, std::string unit, const Items& items, const Read& read) {
  Array data{std::move(name), std::move(unit), {}, {}};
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
  Point point{.total = {}};
  if (steady.solution) {  // there is none if no species is perturbed
    read_solution(one, steady.problem, *steady.solution, answer.z, point);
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

/// What the tanh leaves out. With friction and several fields, a tanh for each depends on their
/// basis, and the entropy that it makes is no guide to how much.
void describe_shape_error(const SteadyWall& steady, const Zero& zero, Answer& answer) {
  WallResult& wall = answer.wall;
  if (steady.wall.shape.widths.size() > 1 && !steady.extra.empty()) {
    answer.warnings.emplace_back(
        "each field is taken to be a tanh, which the error on v_w leaves out: with several fields "
        "that can move v_w by 0.01, and another basis of the fields gives another speed");
    return;
  }
  const bool known =
      steady.extra.empty() && wall.v_lte < 1;  // with no friction the true wall has v_lte
  wall.tanh_shift = known ? wall.v_lte - wall.v_w : zero.shape_shift;
  if (std::abs(wall.tanh_shift) > std::max(std::min(promised_error, wall.v_w / 20), wall.error)) {
    answer.warnings.push_back(
        "the wall is not quite a tanh, which the error on v_w leaves out: "
        "its true shape would change v_w by roughly " +
        rounded(wall.tanh_shift, 2));
  }
}

void describe_runaway(const Findings& findings, Answer& answer) {
  WallResult& wall = answer.wall;
  wall.outcome = "runaway";
  wall.v_w = 1;
  wall.error = 0;
  const bool has_flow = !std::ranges::all_of(findings.probes, &Probe::forbidden);
  wall.message = std::string(has_flow ? "the pressure has no zero up to v_w = 0.99"
                                      : "the transition is so strong that no flow around the "
                                        "bubble has a v_w of 0.99 or less") +
                 ". The driving pressure is " + rounded(wall.driving_pressure, 4) +
                 " T⁴, and the friction of the recipe's species as v_w → 1 is " +
                 rounded(wall.limiting_friction, 4) +
                 " T⁴ (Bödeker and Moore). Transition radiation, which in the end "
                 "stops any wall in a solver theory, is left out";
  if (std::ranges::any_of(findings.probes, [](const Probe& p) {
        return p.reading.flaw && p.reading.flaw->status() == "no_wall_shape";
      })) {
    answer.warnings.emplace_back(
        "at some speeds no tanh shape is balanced, so the pressure there is only an estimate");
  }
}

/// Adds what V's noise does to the sound speeds, which a fast deflagration or a hybrid follows.
void settle_error(const PhasePair& phases, const Reading& reading, Answer& answer) {
  WallResult& wall = answer.wall;
  double noise = 0;
  for (const Minimum* phase : {&phases.outside, &phases.inside}) {
    noise += wall.v_w * phase->slope_noise / phase->entropy_slope;
  }
  const bool noisy = noise + wall.error * reading.noise / reading.error > wall.error / 2;
  wall.error = wall.zeros.front().error += noise;
  if (wall.error > promised_error) {
    answer.warnings.push_back(
        "the error on v_w is " + rounded(wall.error, 2) +
        (noisy ? ", since V is noisy; more digits in it lower the error"
               : ", since the pressure is nearly flat there; a smaller tolerance in the strategy "
                 "lowers it"));
  }
}

}  // namespace

void find_wall(const Case& one, const PreparedStrategy& strategy, Transition transition,
               Answer& answer) {
  WallResult& wall = answer.wall = transition.common;
  if (transition.branches.empty()) {
    wall.outcome = "no_transition";
    wall.v_w = wall.error = 0;
    wall.message = "V is no lower inside than outside at T_n, so nothing drives the wall";
    return;
  }
  PressureSolver solver(kinetics_of(one, strategy), transition.hydrodynamics);
  const Findings findings = find_zeros(std::ref(solver), transition.branches);
  wall.solves = solver.solves();
  wall.samples = {pressure_curve(findings)};
  answer.warnings = findings.warnings;
  if (const std::optional<Failure>& failure = findings.failure) {
    const bool short_table = failure->status() == "table_too_short";
    throw with_noise({failure->status(),
                      failure->what() + (short_table ? transition.temperatures_needed() : "")},
                     transition.hydrodynamics.potential(), 1);
  }
  if (transition.obstacle) {
    answer.warnings.push_back(*transition.obstacle);
  }
  if (findings.zeros.empty()) {
    return describe_runaway(findings, answer);
  }
  for (const Zero& zero : findings.zeros) {
    wall.zeros.push_back(
        {zero.v_w, zero.error, zero.stable, name_of(solver.wall_at(zero.v_w).junction.regime)});
  }
  wall.v_w = wall.zeros.front().v_w;
  wall.error = wall.zeros.front().error;
  const PhasePair& phases = transition.hydrodynamics.phases();
  const SteadyWall& steady = solver.wall_at(wall.v_w);
  settle_error(phases, steady.reading, answer);
  if (!transition.obstacle && solver.kinks().fields.size() > 1) {  // its path is not straight
    if (const auto obstacle =
            check_path(phases, WallEquations::path(phases, solver.kinks(), steady.wall.shape))) {
      answer.warnings.push_back(*obstacle);
    }
  }
  describe_shape_error(steady, findings.zeros.front(), answer);
  describe_shape(one, steady, solver.kinks(), answer);
  describe_flow(one, transition.hydrodynamics, steady.junction, answer);
  guarded(strategy.who, [&] { describe_friction(one, steady, answer); });
}

}  // namespace wallflow::framework::velocity
