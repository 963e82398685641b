#include "velocity/pressure.hpp"

#include <algorithm>
#include <cmath>

#include "base/guard.hpp"
#include "base/strings.hpp"
#include "setup/problem.hpp"

namespace wallflow::framework::velocity {
namespace {

struct Settings {
  double samples_per_width;  ///< of δf
  double nodes_per_width;    ///< of the field equations, which have to follow V's kinks
  double shape_tolerance;
  int most_passes;
};

Settings settings_for(Effort effort) {
  return effort == Effort::rough   ? Settings{4, 8, 2e-3, 8}
         : effort == Effort::trial ? Settings{4, 16, 1e-4, 25}
                                   : Settings{8, 48, 2e-5, 25};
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

PressureGauge::PressureGauge(const Case& one, const StrategyUse& strategy,
                             Hydrodynamics& hydrodynamics)
    : case_(one), strategy_(strategy), hydrodynamics_(hydrodynamics), kinks_(hydrodynamics) {}

Shape PressureGauge::starting_shape(const WallEquations& equations) const {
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
Backreaction PressureGauge::starting_backreaction(const Task& task) const {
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
  const std::size_t parts = Backreaction::first_condensate + task.equations.mass_steps().size();
  std::vector<double> values = known[0].second->resampled(task.x, parts);
  if (known.size() > 1) {
    const double share = std::max(known[0].first / (known[0].first - known[1].first), -1.5);
    std::ranges::transform(values, known[1].second->resampled(task.x, parts), values.begin(),
                           [&](double a, double b) { return std::lerp(a, b, share); });
  }
  return {task.x, values};
}

/// Its norm is about the pressure that a backreaction exerts.
Mixing PressureGauge::mixing_for(const Task& task) const {
  std::vector<double> shares;
  double sum = 0;
  for (const double x : task.x) {
    double share = 1e-3;  // the tails matter too, through the flow
    for (std::size_t k = 0; k < task.start.widths.size(); ++k) {
      share += std::exp(-std::abs(x * task.start.widths[0] - task.start.centres[k]) /
                        task.start.widths[k]);
    }
    shares.push_back(share);
    sum += share;
  }
  // A stress shifts T, which is felt through the entropy that the phases differ by.
  const Minimum& outside = task.equations.outside();
  const double entropy_step =
      hydrodynamics_.outside()(1).enthalpy - hydrodynamics_.inside()(1).enthalpy;
  const double per_stress = 3 * std::abs(entropy_step) / outside.entropy;
  std::vector<double> factors = task.equations.mass_steps();
  factors.insert(factors.begin(), Backreaction::first_condensate, per_stress);
  std::vector<double> weights;
  for (const double factor : factors) {
    for (const double share : shares) {
      weights.push_back(factor * std::sqrt(share / sum));
    }
  }
  return Mixing(weights);
}

/// Far above a zero there may be no balanced shape. The pressure hardly depends on it there.
void PressureGauge::rebalance(Task& task, SteadyWall& steady) {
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

/// Asks the strategy for δf on the wall as it stands.
Backreaction PressureGauge::respond(const Task& task, SteadyWall& steady) {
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
  for (std::size_t i = 0; i < case_.fields.size(); ++i) {
    wall.fields.push_back(task.equations.field(shape, i));
  }
  Problem& problem = steady.problem = make_problem(case_, std::move(wall));
  if (problem.species.empty()) {
    return {task.x, std::vector<double>(Backreaction::first_condensate * task.x.size())};
  }

  const double v_w = steady.junction.v_w;
  problem.trial = task.effort != Effort::exact;
  problem.warm_start = std::abs(v_w - latest_speed_) < 0.1 ? latest_ : nullptr;
  problem.absolute_tolerance = 1e-5 * hydrodynamics_.driving_pressure();
  ++solves_;
  return guarded(strategy_.who, [&] {
    steady.solution = strategy_.plugin->solve(problem);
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
double PressureGauge::error_of(const Task& task, const SteadyWall& steady) {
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
  if (!steady.extra.empty()) {
    const Estimate friction = total_friction(steady);
    error += std::max(friction.error,
                      shift(steady.extra.scaled(1 + relative_error(friction)), task.nodes));
    error += shift(steady.extra.thinned(), task.nodes) / 4;
  }
  return error + 1e-6 * hydrodynamics_.driving_pressure();  // for V's derivatives and the phases
}

std::optional<Failure> PressureGauge::flaw_of(const SteadyWall& steady) const {
  const double rounding = 1e-7 * hydrodynamics_.outside()(1).enthalpy;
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

Reading PressureGauge::operator()(double v_w, Effort effort) {
  const WallEquations equations(case_, hydrodynamics_, kinks_, v_w);
  const Settings settings = settings_for(effort);
  const Shape start = starting_shape(equations);
  Task task{equations, effort, start, sample_points(start, settings.samples_per_width),
            WallEquations::node_count(start, settings.nodes_per_width)};
  SteadyWall steady{.junction = equations.junction(),
                    .outside = equations.outside().fields,
                    .inside = equations.inside().fields,
                    .wall = {start, {}},
                    .extra = starting_backreaction(task)};
  Mixing mixing = mixing_for(task);
  rebalance(task, steady);

  double defect = 0;
  double size = 0;
  bool settled = false;
  for (int pass = 0; pass < settings.most_passes && !settled; ++pass) {
    const Backreaction response = respond(task, steady);
    defect = mixing.defect(steady.extra.values(), response.values());
    size = mixing.norm(response.values());
    const double pressure = std::abs(steady.wall.balance.pressure);
    const double noise =
        effort == Effort::exact && steady.solution ? relative_error(total_friction(steady)) / 3 : 0;
    const double enough =
        effort == Effort::rough ? std::min(0.1 * pressure, 0.1 * size) : 0.01 * pressure;
    settled =
        defect <= std::max({enough, (effort == Effort::exact ? 5e-5 : 2e-4) * size, noise * size});
    if (defect > 0) {
      steady.extra = {task.x, mixing.next(steady.extra.values(), response.values())};
      rebalance(task, steady);
    }
  }

  Reading reading{steady.wall.balance.pressure, defect, flaw_of(steady)};
  // A trial solve is taken to be good to a few per cent.
  reading.error += effort == Effort::exact ? error_of(task, steady) : 0.03 * size;
  if (!settled && !reading.flaw) {
    reading.flaw =
        Failure("not_converged", "δf and the wall do not settle there: they still change by " +
                                     rounded(100 * defect / size, 2) + "% a pass");
  }
  if (effort != Effort::exact) {
    steady.solution = nullptr;
  }
  walls_[v_w] = std::move(steady);
  return reading;
}

}  // namespace wallflow::framework::velocity
