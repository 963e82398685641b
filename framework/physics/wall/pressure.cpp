#include "physics/wall/pressure.hpp"

#include <algorithm>
#include <cmath>
#include <numeric>
#include <utility>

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
std::vector<double> sample_points(const WallShape& shape, double per_width, double least_reach) {
  const std::vector<WallShape::Feature> features = shape.features();
  const double unit = shape.points().width;
  const auto spacing = [&](double z) {
    double least = HUGE_VAL;
    for (const auto& [width, centre] : features) {
      least =
          std::min(least, (width + std::max(std::abs(z - centre) - 2 * width, 0.0)) / per_width);
    }
    return least;
  };
  const double reach =
      std::max(least_reach, 100 * std::ranges::max(features, {}, &WallShape::Feature::width).width);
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

/// The share of the way between the phases that the fields cover around each x = z/L, in the tails.
std::vector<double> travel_in_tails(const WallEquations& equations, const WallShape& shape,
                                    const std::vector<double>& x) {
  const auto fields = [&](double at) {
    return points_at(shape, equations.outside().size(), {at * shape.points().width}).value;
  };
  const double span = separation(fields(x.front()), fields(x.back()));
  std::vector<double> travel(x.size());
  for (std::size_t j = 1; j + 1 < x.size(); ++j) {
    travel[j] =
        std::abs(x[j]) > 2 ? separation(fields(x[j - 1]), fields(x[j + 1])) / (2 * span) : 0;
  }
  return travel;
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

/// A Failure that passes through a shape's plugin is that of the equations, and not its own.
template <class Call>
auto as_plugin(const std::string& who, const Call& call) {
  try {
    return call();
  } catch (const Failure&) {
    throw;
  } catch (...) {
    framework::blame(who);
  }
}

std::shared_ptr<const WallShape> checked(std::shared_ptr<const WallShape> shape,
                                         const WallEquations& equations) {
  const WallPoints& points = shape->points();
  const std::size_t size = points.z.size() * equations.outside().size();
  const std::vector<WallShape::Feature> features = shape->features();
  const auto is_sane = [](const WallShape::Feature& one) {
    return one.width > 0 && std::abs(one.centre) < 1e3 * one.width;
  };
  if (points.z.size() < 3 || points.dz.size() != points.z.size() || points.value.size() != size ||
      points.slope.size() != size || points.curvature.size() != size ||
      !std::ranges::is_sorted(points.z) || features.empty() || features[0].width != points.width ||
      !std::ranges::all_of(features, is_sane)) {
    throw std::runtime_error("its points or features are not as wallflow/shape.hpp describes them");
  }
  return shape;
}

}  // namespace

PressureSolver::PressureSolver(Kinetics kinetics, Hydrodynamics& hydrodynamics)
    : kinetics_(std::move(kinetics)),
      hydrodynamics_(hydrodynamics),
      shapes_(framework::guarded(kinetics_.shape_who, [&] { return kinetics_.shape->solver(); })) {}

PressureSolver::PressureSolver(const PressureSolver& parent, Hydrodynamics& hydrodynamics)
    : PressureSolver(parent.kinetics_, hydrodynamics) {
  walls_ = parent.walls_;
  latest_ = parent.latest_;
  latest_speed_ = parent.latest_speed_;
}

const WallShape* PressureSolver::nearest_shape(const Junction& junction) const {
  const SteadyWall* nearest = nullptr;
  const auto distance = [&](const Junction& other) {
    const bool across =
        (other.regime == Regime::detonation) != (junction.regime == Regime::detonation);
    return std::abs(other.v_w - junction.v_w) + (across ? 1 : 0);
  };
  for (const auto& [v, steady] : walls_) {
    if (steady.balanced && (nearest == nullptr || distance(steady.equations.junction()) <
                                                      distance(nearest->equations.junction()))) {
      nearest = &steady;
    }
  }
  return nearest != nullptr ? nearest->shape.get() : nullptr;
}

/// On the line through the two nearest speeds of the same branch. At rest there is none.
Backreaction PressureSolver::starting_backreaction(const Task& task) const {
  const Junction& junction = task.junction;
  const bool detonation = junction.regime == Regime::detonation;
  const Backreaction none;
  std::vector<std::pair<double, const Backreaction*>> known;
  for (const auto& [v, steady] : walls_) {
    if ((steady.equations.junction().regime == Regime::detonation) == detonation) {
      known.emplace_back(v - junction.v_w, &steady.equations.extra());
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
  const std::vector<WallShape::Feature> features = task.start->features();
  const std::size_t kinks = features.size();
  const double v = task.junction.v_minus;
  const double per_stress =
      3 * std::abs(1 - hydrodynamics_.inside()(1).enthalpy / hydrodynamics_.outside()(1).enthalpy);
  std::vector<double> pressures(2 * kinks * task.mass_steps.size());
  double in_tails = 0;
  for (std::size_t j = 1; j + 1 < n; ++j) {
    const double unit = features[0].width;
    double share = 1e-4;  // the tails matter too, through the flow
    for (std::size_t k = 0; k < kinks; ++k) {
      const double y = (task.x[j] * unit - features[k].centre) / features[k].width;
      const double dy = (task.x[j + 1] - task.x[j - 1]) / 2 * unit / features[k].width;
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
    // The tails of δf pull the fields of a free wall along, and may do a tenth of its friction.
    if (!kinetics_.is_ansatz) {
      share += task.travel[j];
      for (std::size_t s = 0; s < task.mass_steps.size(); ++s) {
        in_tails += task.travel[j] * task.mass_steps[s] *
                    values[(Backreaction::first_condensate + s) * n + j];
      }
    }
    const double energy = values[Backreaction::energy_flux * n + j];
    const double momentum = values[Backreaction::momentum_flux * n + j];
    pressures.push_back(per_stress * std::sqrt(share) * ((1 + v * v) * momentum - 2 * v * energy));
    pressures.push_back(per_stress * std::sqrt(share) * (1 - v * v) * energy / 3);
  }
  pressures.push_back(2 * in_tails);
  return pressures;
}

std::shared_ptr<const WallShape> PressureSolver::guess(const WallEquations& equations,
                                                       const WallShape* nearby, double per_width) {
  return as_plugin(kinetics_.shape_who, [&] {
    auto shape = shapes_->guess(equations, nearby, per_width);
    return shape ? checked(shape, equations) : throw std::runtime_error("it gave no first guess");
  });
}

std::shared_ptr<const WallShape> PressureSolver::balanced(const WallEquations& equations,
                                                          const WallShape& start, Effort effort) {
  return as_plugin(kinetics_.shape_who, [&] {
    auto shape = shapes_->balance(equations, start, settings_for(effort).shape_tolerance);
    return shape ? checked(shape, equations) : nullptr;
  });
}

/// Far above a zero there may be no balanced shape. The pressure hardly depends on it there.
void PressureSolver::rebalance(Task& task, SteadyWall& steady) {
  const auto settle = [&](const WallShape& start) {
    const std::shared_ptr<const WallShape> shape = balanced(steady.equations, start, task.effort);
    if (shape) {
      steady.balance = balance_of(steady.equations, shape->points(), kinetics_.is_ansatz);
      steady.shape = shape;
    }
    return shape && !(bounds_error(task.effort) && steady.balance.unexplained > 0.01);
  };
  steady.balanced = false;
  if (task.failed_shapes < (task.effort == Effort::rough ? 1 : 3)) {
    // A free wall may have taken a wrong turn at another speed, so it also gets a fresh start.
    steady.balanced =
        settle(*steady.shape) ||
        (!kinetics_.is_ansatz && task.effort != Effort::rough &&
         settle(*guess(steady.equations, nullptr, settings_for(task.effort).nodes_per_width)));
    task.failed_shapes += steady.balanced ? 0 : 1;
  }
  if (!steady.balanced) {
    steady.shape = task.start;
    steady.balance = balance_of(steady.equations, steady.shape->points(), kinetics_.is_ansatz);
  }
}

/// An early guess at δf may overshoot, and leave no T(z). Then a part of the way will do.
void PressureSolver::move_toward(Task& task, SteadyWall& steady, std::vector<double> values) {
  const std::vector<double> before = steady.equations.extra().values();
  for (int attempt = 0;; ++attempt) {
    steady.equations = steady.equations.with({task.x, values});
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
Backreaction PressureSolver::respond(Task& task, SteadyWall& steady) {
  const std::size_t fields = steady.equations.outside().size();
  Wall wall{.grid = task.x, .width = steady.shape->points().width};
  std::ranges::for_each(wall.grid, [&](double& z) { z *= wall.width; });
  std::vector<double> t;
  std::vector<double> v;
  for (const Local& local : steady.equations.plasma(points_at(*steady.shape, fields, wall.grid))) {
    t.push_back(local.t);
    v.push_back(local.v);
  }
  wall.flow = [temperature = Spline(wall.grid, t), speed = Spline(wall.grid, v)](double z) {
    return Flow{temperature(z), speed(z)};
  };
  for (std::size_t i = 0; i < fields; ++i) {
    wall.fields.emplace_back([shape = steady.shape, i](double z) { return shape->field(i, z); });
  }
  Problem& problem = steady.problem = kinetics_.pose(std::move(wall));
  if (problem.species.empty()) {
    return {task.x, std::vector<double>(Backreaction::first_condensate * task.x.size())};
  }

  const double v_w = steady.equations.junction().v_w;
  problem.trial = !bounds_error(task.effort);
  problem.warm_start = std::abs(v_w - latest_speed_) < 0.1 ? latest_ : nullptr;
  problem.rough = task.effort == Effort::rough;
  const Gauged before = std::exchange(gauged_, {});
  problem.settling = task.effort == Effort::exact &&
                     std::abs(v_w - before.v_w) < 0.005 * yardstick(v_w) &&
                     std::abs(problem.width - before.width) < 0.02 * before.width;
  constexpr double easing = 10;
  problem.absolute_tolerance = task.friction_tolerance * (task.eased ? easing : 1);
  ++solves_;
  return framework::guarded(kinetics_.who, [&] {
    try {
      steady.solution = kinetics_.strategy->solve(problem);
    } catch (const Failure& failure) {
      // The tolerance is asked of v_w, and a steep pressure needs less of the friction. Whatever
      // error the friction then has goes into that of v_w.
      if (failure.status() != "tolerance_not_met" || task.friction_tolerance == 0 || task.eased) {
        throw;
      }
      task.eased = true;
      problem.absolute_tolerance *= easing;
      steady.solution = kinetics_.strategy->solve(problem);
    }
    problem.warm_start = nullptr;
    if (!steady.solution) {
      throw Failure("plugin_error", "it gave no solution");
    }
    latest_ = steady.solution;
    latest_speed_ = v_w;
    if (task.effort == Effort::exact) {
      gauged_ = problem.settling ? before : Gauged{v_w, problem.width};
    }
    Backreaction response = Backreaction::of(*steady.solution, problem, task.x);
    if (kinetics_.is_ansatz) {
      return response;
    }
    // Ripples in a coarse δf would dent the fields, and the dents would keep the ripples alive.
    response = bounds_error(task.effort) ? response : response.smoothed_in_tails();
    // A conserved particle number has a tail that never ends, but a free wall must reach its phase.
    return response.faded(task.x.back() / 6);
  });
}

/// The shift in the pressure under each of the numerical doubts, with the shape following.
double PressureSolver::error_of(const Task& task, const SteadyWall& steady) {
  const double per_width = settings_for(task.effort).nodes_per_width;
  const Backreaction& extra = steady.equations.extra();
  const auto change = [&](const WallEquations& equations, const WallPoints& points) {
    return std::abs(balance_of(equations, points, kinetics_.is_ansatz).pressure -
                    steady.balance.pressure);
  };
  const auto shift = [&](const Backreaction& other, double fineness) {
    const WallEquations equations = steady.equations.with(other);
    const auto start =
        fineness == 1 ? steady.shape : guess(equations, steady.shape.get(), fineness * per_width);
    const auto shape = balanced(equations, *start, task.effort);
    return change(equations, (shape ? shape : start)->points());
  };
  // A kink's error swings with its place among the nodes, so one coarser rule may agree by chance.
  double error = steady.balance.doubt + std::max(shift(extra, 0.5), shift(extra, 0.6));
  // Where T changes much across the wall, the pressure is not stationary in the shape.
  WallPoints wider = steady.shape->points();
  wider.width *= 1.01;
  for (const auto& [list, factor] :
       {std::pair{&wider.z, 1.01}, {&wider.dz, 1.01}, {&wider.slope, 1 / 1.01}}) {
    std::ranges::for_each(*list, [by = factor](double& x) { x *= by; });
  }
  error += 200 * settings_for(task.effort).shape_tolerance * change(steady.equations, wider);
  if (!extra.empty()) {
    const Estimate friction = total_friction(steady);
    error += std::max(friction.error, shift(extra.scaled(1 + relative_error(friction)), 1));
    error += shift(extra.thinned(), 1) / 2;
    error += kinetics_.is_ansatz ? 0 : shift(extra.faded(task.x.back() / 18), 1);
  }
  return error + 1e-6 * hydrodynamics_.driving_pressure();  // for V's derivatives and the phases
}

std::optional<Failure> PressureSolver::flaw_of(const SteadyWall& steady, Effort effort) const {
  const double rounding =
      1e-7 * hydrodynamics_.outside()(steady.equations.junction().t_plus).enthalpy +
      steady.equations.noise();
  if (steady.balance.miss > rounding + 1e-5 * hydrodynamics_.driving_pressure() ||
      steady.balance.doubt > 0.02 * hydrodynamics_.driving_pressure()) {
    return Failure("no_temperature",
                   "the flow in the wall reaches the speed of sound there, and no "
                   "T(z) carries its fluxes");
  }
  if (!steady.balanced && kinetics_.is_ansatz) {
    return Failure("no_wall_shape", "no wall of this shape balances the field equations there");
  }
  if (!steady.balanced) {
    const auto lower = effort == Effort::exact
                           ? steady.equations.lower_minimum_ahead(steady.shape->points())
                           : std::nullopt;
    return Failure("no_wall_shape", lower ? "the wall parts into two there: the heated plasma "
                                            "ahead of it has a lower minimum at " +
                                                *lower + ", whose own front runs ahead"
                                          : "no steady wall was found there: the fields spread "
                                            "without end, part into two walls, or do not settle");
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
  const WallEquations equations(kinetics_, hydrodynamics_, v_w);
  const Settings settings = settings_for(effort);
  const auto start =
      guess(equations, nearest_shape(equations.junction()), settings.nodes_per_width);
  Task task{effort,
            equations.junction(),
            start,
            sample_points(*start, settings.samples_per_width, kinetics_.is_ansatz ? 3e4 : 5e5),
            equations.mass_steps(),
            friction_tolerance};
  task.travel = travel_in_tails(equations, *start, task.x);
  const std::size_t parts = Backreaction::first_condensate + task.mass_steps.size();
  SteadyWall steady{equations.with({task.x, std::vector<double>(parts * task.x.size())}), start};
  move_toward(task, steady, starting_backreaction(task).values());

  Mixing mixing;
  std::vector<double> defects;
  double size = 0;
  bool settled = false;
  while (!settled && defects.size() < settings.most_passes) {
    const std::vector<double> response = respond(task, steady).values();
    std::vector<double> change(response.size());
    std::ranges::transform(response, steady.equations.extra().values(), change.begin(),
                           std::minus());
    change = effects(task, change);
    const double per_value = 1 / std::sqrt(steady.problem.width);
    size = per_value * norm(effects(task, response));
    defects.push_back(per_value * norm(change));
    if (defects.back() > 0) {
      move_toward(task, steady, mixing.next(response, change));
    }
    // Away from a zero it is enough to know the pressure to a fraction of itself.
    const double enough = std::min(settings.share * std::abs(steady.balance.pressure), 0.1 * size);
    const double noise = steady.solution ? relative_error(total_friction(steady)) / 2 : 0;
    // A free wall's tails keep more of the strategy's noise, and need be no stiller than v_w asks.
    const double asked = kinetics_.is_ansatz ? 0 : friction_tolerance;
    settled =
        defects.back() <= std::max({enough, settings.defect * size, noise * size, asked / 3}) ||
        (stalled(defects) && defects.back() < std::max(20 * settings.defect * size, 3 * asked));
  }

  const double defect = defects.back();
  Reading reading{steady.balance.pressure, defect + equations.noise(), flaw_of(steady, effort),
                  equations.noise()};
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
  walls_.insert_or_assign(v_w, std::move(steady));
  return reading;
}

}  // namespace wallflow::physics
