#include "physics/wall/pressure.hpp"

#include <algorithm>
#include <cmath>
#include <numeric>

#include "base/guard.hpp"
#include "physics/numerics/mixing.hpp"
#include "wallflow/internal/text.hpp"

namespace wallflow::physics {
namespace {

struct Settings {
  double samples_per_width;  ///< of δf
  double nodes_per_width;    ///< of the field equations, which have to follow V's kinks
  double shape_tolerance;
  std::size_t most_passes;
  double defect;  ///< the change in δf's effects in one pass that counts as none, relative to them
  double share;   ///< or relative to the net pressure
};

Settings settings_for(Effort effort) {
  return effort == Effort::rough   ? Settings{4, 8, 2e-3, 8, 1e-2, 0.3}
         : effort == Effort::exact ? Settings{8, 48, 2e-5, 20, 1e-4, 0.2}
         : effort == Effort::sign  ? Settings{4, 16, 2e-4, 20, 1e-3, 0.2}
                                   : Settings{4, 16, 2e-4, 20, 1e-3, 0.05};
}

bool bounds_error(Effort effort) { return effort == Effort::sign || effort == Effort::exact; }

double norm(const std::vector<double>& x) {
  return std::sqrt(std::inner_product(x.begin(), x.end(), x.begin(), 0.0));
}

/// A strategy's own noise sets a floor, which then counts in the error.
bool stalled(const std::vector<double>& defects) {
  const std::size_t n = defects.size();
  return n > 2 && defects[n - 1] > defects[n - 3] / 2;
}

/// Even across the kinks, and then ever sparser out past any diffusion length.
std::vector<double> sample_points(const Shape& shape, double per_width) {
  const double unit = shape.widths[0];
  const auto spacing = [&](double z) {
    double least = HUGE_VAL;
    for (std::size_t k = 0; k < shape.widths.size(); ++k) {
      const double beyond = std::abs(z - shape.centres[k]) - 2 * shape.widths[k];
      least = std::min(least, (shape.widths[k] + std::max(beyond, 0.0)) / per_width);
    }
    return least;
  };
  const double reach = std::max(3e4, 100 * std::ranges::max(shape.widths));
  std::vector<double> x = {0};
  for (const double side : {-1, 1}) {
    for (double z = 0; std::abs(z) < reach;) {
      z += side * spacing(z);
      x.push_back(z / unit);
    }
  }
  std::ranges::sort(x);
  return x;
}

Estimate total_friction(const SteadyWall& steady) {
  Estimate total;
  for (std::size_t s = 0; s < steady.problem.species.size(); ++s) {
    const Estimate friction = steady.solution->friction(s);
    total = {total.value + std::abs(friction.value), total.error + std::abs(friction.error)};
  }
  return total;
}

double relative_error(const Estimate& friction) {
  return friction.error < friction.value ? friction.error / friction.value
         : friction.error > 0            ? 1
                                         : 0;
}

}  // namespace

PressureSolver::PressureSolver(Kinetics kinetics, Hydrodynamics& hydrodynamics)
    : kinetics_(std::move(kinetics)),
      hydrodynamics_(hydrodynamics),
      kinks_(hydrodynamics.phases()) {}

Shape PressureSolver::starting_shape(const WallEquations& equations) const {
  const Junction& junction = equations.junction();
  const SteadyWall* nearest = nullptr;
  const auto distance = [&](const Junction& other) {
    const bool across =
        (other.regime == Regime::detonation) != (junction.regime == Regime::detonation);
    return std::abs(other.v_w - junction.v_w) + (across ? 1 : 0);
  };
  for (const auto& [v, steady] : walls_) {
    if (steady.balanced &&
        (nearest == nullptr || distance(steady.junction) < distance(nearest->junction))) {
      nearest = &steady;
    }
  }
  return nearest != nullptr ? nearest->wall.shape : equations.first_guess();
}

/// On the line through the two nearest speeds of the same branch. At rest there is none.
Backreaction PressureSolver::starting_backreaction(const Task& task) const {
  const Junction& junction = task.equations.junction();
  const bool detonation = junction.regime == Regime::detonation;
  const Backreaction none;
  std::vector<std::pair<double, const Backreaction*>> known;
  for (const auto& [v, steady] : walls_) {
    if ((steady.junction.regime == Regime::detonation) == detonation) {
      known.emplace_back(v - junction.v_w, &steady.extra);
    }
  }
  if (!detonation || known.empty()) {
    known.emplace_back(-junction.v_w, &none);
  }
  std::ranges::sort(known, {}, [](const auto& one) { return std::abs(one.first); });
  const std::size_t parts = Backreaction::first_condensate + task.mass_steps.size();
  std::vector<double> values = known[0].second->resampled(task.x, parts);
  if (known.size() > 1) {
    const double share = std::max(known[0].first / (known[0].first - known[1].first), -1.5);
    std::ranges::transform(values, known[1].second->resampled(task.x, parts), values.begin(),
                           [&](double a, double b) { return std::lerp(a, b, share); });
  }
  return {task.x, values};
}

/// Roughly the pressures that a backreaction exerts: through T at each point, and on the place and
/// width of each kink. The condensates count only under these integrals, as in the field equations.
std::vector<double> PressureSolver::effects(const Task& task,
                                            const std::vector<double>& values) const {
  const std::size_t n = task.x.size();
  const std::size_t kinks = task.start.widths.size();
  const double v = task.equations.junction().v_minus;
  const double per_stress =
      3 * std::abs(1 - hydrodynamics_.inside()(1).enthalpy / hydrodynamics_.outside()(1).enthalpy);
  std::vector<double> pressures(2 * kinks * task.mass_steps.size());
  for (std::size_t j = 1; j + 1 < n; ++j) {
    const double unit = task.start.widths[0];
    double share = 1e-4;  // the tails matter too, through the flow
    for (std::size_t k = 0; k < kinks; ++k) {
      const double y = (task.x[j] * unit - task.start.centres[k]) / task.start.widths[k];
      const double dy = (task.x[j + 1] - task.x[j - 1]) / 2 * unit / task.start.widths[k];
      const double weight = dy / (2 * std::pow(std::cosh(std::min(std::abs(y), 50.0)), 2) *
                                  static_cast<double>(kinks));
      share += weight;
      for (std::size_t s = 0; s < task.mass_steps.size(); ++s) {
        const double push =
            weight * task.mass_steps[s] * values[(Backreaction::first_condensate + s) * n + j];
        pressures[2 * (s * kinks + k)] += push;
        pressures[2 * (s * kinks + k) + 1] += push * y;
      }
    }
    const double energy = values[Backreaction::energy_flux * n + j];
    const double momentum = values[Backreaction::momentum_flux * n + j];
    pressures.push_back(per_stress * std::sqrt(share) * ((1 + v * v) * momentum - 2 * v * energy));
    pressures.push_back(per_stress * std::sqrt(share) * (1 - v * v) * energy / 3);
  }
  return pressures;
}

/// Far above a zero there may be no balanced shape. The pressure hardly depends on it there.
void PressureSolver::rebalance(Task& task, SteadyWall& steady) {
  std::optional<BalancedWall> wall;
  if (task.failed_shapes < (task.effort == Effort::rough ? 1 : 3)) {
    wall = shapes_.solve(task.equations, steady.extra, steady.wall.shape, task.nodes,
                         settings_for(task.effort).shape_tolerance);
    task.failed_shapes += wall ? 0 : 1;
  }
  steady.balanced = wall.has_value();
  steady.wall =
      wall ? *wall
           : BalancedWall{task.start, task.equations.balance(task.start, steady.extra, task.nodes)};
}

/// An early guess at δf may overshoot, and leave no T(z). Then a part of the way will do.
void PressureSolver::move_toward(Task& task, SteadyWall& steady, std::vector<double> values) {
  const std::vector<double> before = steady.extra.values();
  for (int attempt = 0;; ++attempt) {
    steady.extra = {task.x, values};
    try {
      rebalance(task, steady);
      return;
    } catch (const Failure& failure) {
      if (failure.status() != "no_temperature" || attempt == 2 || values == before) {
        throw;
      }
      values = between(before, values, 0.4);
    }
  }
}

/// Asks the strategy for δf on the wall as it stands.
Backreaction PressureSolver::respond(const Task& task, SteadyWall& steady) {
  const Shape& shape = steady.wall.shape;
  Wall wall{.grid = task.x, .width = shape.widths[0]};
  std::ranges::for_each(wall.grid, [&](double& z) { z *= wall.width; });
  std::vector<double> t;
  std::vector<double> v;
  for (const Local& local : task.equations.plasma(shape, steady.extra, wall.grid)) {
    t.push_back(local.t);
    v.push_back(local.v);
  }
  wall.flow = [temperature = Spline(wall.grid, t), speed = Spline(wall.grid, v)](double z) {
    return Flow{temperature(z), speed(z)};
  };
  for (std::size_t i = 0; i < steady.inside.size(); ++i) {
    wall.fields.push_back(task.equations.field(shape, i));
  }
  Problem& problem = steady.problem = kinetics_.pose(std::move(wall));
  if (problem.species.empty()) {
    return {task.x, std::vector<double>(Backreaction::first_condensate * task.x.size())};
  }

  const double v_w = steady.junction.v_w;
  problem.trial = !bounds_error(task.effort);
  problem.warm_start = std::abs(v_w - latest_speed_) < 0.1 ? latest_ : nullptr;
  problem.absolute_tolerance = task.friction_tolerance;
  ++solves_;
  return framework::guarded(kinetics_.who, [&] {
    steady.solution = kinetics_.strategy->solve(problem);
    problem.warm_start = nullptr;
    if (!steady.solution) {
      throw Failure("plugin_error", "it gave no solution");
    }
    latest_ = steady.solution;
    latest_speed_ = v_w;
    return Backreaction::of(*steady.solution, problem, task.x);
  });
}

/// The shift in the pressure under each of the numerical doubts, with the shape following.
double PressureSolver::error_of(const Task& task, const SteadyWall& steady) {
  const auto shift = [&](const Backreaction& extra, std::size_t nodes) {
    const std::optional<BalancedWall> wall = shapes_.solve(
        task.equations, extra, steady.wall.shape, nodes, settings_for(task.effort).shape_tolerance);
    const Balance balance =
        wall ? wall->balance : task.equations.balance(steady.wall.shape, extra, nodes);
    return std::abs(balance.pressure - steady.wall.balance.pressure);
  };
  // A kink's error swings with its place among the nodes, so one coarser rule may agree by chance.
  double error =
      std::max(shift(steady.extra, task.nodes / 2), shift(steady.extra, task.nodes * 3 / 5));
  // Where T changes much across the wall, the pressure is not stationary in the shape.
  Shape wider = steady.wall.shape;
  std::ranges::for_each(wider.widths, [](double& width) { width *= 1.01; });
  error += 200 * settings_for(task.effort).shape_tolerance *
           std::abs(task.equations.balance(wider, steady.extra, task.nodes).pressure -
                    steady.wall.balance.pressure);
  if (!steady.extra.empty()) {
    const Estimate friction = total_friction(steady);
    error += std::max(friction.error,
                      shift(steady.extra.scaled(1 + relative_error(friction)), task.nodes));
    error += shift(steady.extra.thinned(), task.nodes) / 2;
  }
  return error + 1e-6 * hydrodynamics_.driving_pressure();  // for V's derivatives and the phases
}

std::optional<Failure> PressureSolver::flaw_of(const Task& task, const SteadyWall& steady) const {
  const double rounding =
      1e-7 * hydrodynamics_.outside()(steady.junction.t_plus).enthalpy + task.equations.noise();
  if (steady.wall.balance.miss > rounding + 1e-5 * hydrodynamics_.driving_pressure()) {
    return Failure("no_temperature",
                   "the flow in the wall reaches the speed of sound there, and no "
                   "T(z) carries its fluxes");
  }
  if (!steady.balanced) {
    return Failure("no_wall_shape", "no tanh shape balances the field equations there");
  }
  return {};
}

Reading PressureSolver::operator()(double v_w, Effort effort) {
  // The pressure climbs by about the drive over v_w, so a slow wall needs less of the friction.
  const double for_speed =
      kinetics_.tolerance * hydrodynamics_.driving_pressure() * std::min(0.3 / v_w, 10.0);
  if (effort != Effort::sign) {
    return solve(v_w, effort, for_speed);
  }
  // A sign needs the friction only to a share of the pressure, as far as that is known.
  double tolerance = HUGE_VAL;
  double pressure = walls_.contains(v_w) ? walls_.at(v_w).reading.pressure : 0;
  for (int attempt = 0; attempt < 3; ++attempt) {
    tolerance = std::min(tolerance / 3, std::abs(pressure) / 3);
    if (tolerance < for_speed) {
      break;
    }
    Reading reading = solve(v_w, effort, tolerance);
    if (std::abs(reading.pressure) > reading.error) {
      return reading;
    }
    pressure = reading.pressure;
  }
  return solve(v_w, Effort::exact, for_speed);
}

Reading PressureSolver::solve(double v_w, Effort effort, double friction_tolerance) {
  const WallEquations equations(kinetics_.masses, hydrodynamics_, kinks_, v_w);
  const Settings settings = settings_for(effort);
  const Shape start = starting_shape(equations);
  Task task{equations,
            effort,
            start,
            sample_points(start, settings.samples_per_width),
            WallEquations::node_count(start, settings.nodes_per_width),
            equations.mass_steps(),
            friction_tolerance};
  const std::size_t parts = Backreaction::first_condensate + task.mass_steps.size();
  SteadyWall steady{.junction = equations.junction(),
                    .outside = equations.outside().fields,
                    .inside = equations.inside().fields,
                    .wall = {start, {}},
                    .extra = {task.x, std::vector<double>(parts * task.x.size())}};
  move_toward(task, steady, starting_backreaction(task).values());

  Mixing mixing;
  std::vector<double> defects;
  double size = 0;
  bool settled = false;
  while (!settled && defects.size() < settings.most_passes) {
    const std::vector<double> response = respond(task, steady).values();
    std::vector<double> change(response.size());
    std::ranges::transform(response, steady.extra.values(), change.begin(), std::minus());
    change = effects(task, change);
    const double per_value = 1 / std::sqrt(steady.problem.width);
    size = per_value * norm(effects(task, response));
    defects.push_back(per_value * norm(change));
    if (defects.back() > 0) {
      move_toward(task, steady, mixing.next(response, change));
    }
    // Away from a zero it is enough to know the pressure to a fraction of itself.
    const double enough =
        std::min(settings.share * std::abs(steady.wall.balance.pressure), 0.1 * size);
    const double noise = steady.solution ? relative_error(total_friction(steady)) / 2 : 0;
    settled = defects.back() <= std::max({enough, settings.defect * size, noise * size}) ||
              (stalled(defects) && defects.back() < 20 * settings.defect * size);
  }

  const double defect = defects.back();
  Reading reading{steady.wall.balance.pressure, defect + equations.noise(), flaw_of(task, steady),
                  equations.noise(), steady.wall.balance.spurious};
  // A trial solve is taken to be good to a few per cent.
  reading.error += bounds_error(effort) ? error_of(task, steady) : 0.03 * size;
  if (!settled && !reading.flaw) {
    reading.flaw =
        Failure("not_converged", "δf and the wall do not settle there: they still change by " +
                                     internal::rounded(100 * defect / size, 2) + "% a pass");
  }
  if (effort != Effort::exact) {
    steady.solution = nullptr;
  }
  steady.reading = reading;
  walls_[v_w] = std::move(steady);
  return reading;
}

}  // namespace wallflow::physics
