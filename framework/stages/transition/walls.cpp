#include "stages/transition/walls.hpp"

#include <algorithm>

#include "base/strings.hpp"
#include "physics/wall/speeds.hpp"
#include "stages/friction/keys.hpp"
#include "stages/velocity/origin.hpp"
#include "stages/velocity/outcome.hpp"

namespace wallflow::framework {
namespace {

using namespace physics;
using Solved = std::map<double, WallAt>;

WallAt in_equilibrium(Hydrodynamics hydrodynamics) {
  const double v_w = equilibrium_speed(hydrodynamics, speeds_to_try(hydrodynamics));
  if (std::isnan(v_w)) {
    for (const std::vector<double>& branch : speeds_to_try(hydrodynamics)) {
      for (const double speed : branch) {
        try {
          hydrodynamics.match(speed);
        } catch (const Failure& failure) {
          throw Failure(failure.status(), "no wall is in equilibrium below v_w = " +
                                              rounded(speed, 3) + ", where " + failure.what());
        }
      }
    }
    throw Failure("no_flow", "no steady flow around the bubble is in equilibrium");
  }
  return v_w == 1 ? WallAt{{1, 0}, "runaway"}
                  : WallAt{{v_w, 1e-5 * v_w}, name_of(hydrodynamics.match(v_w).regime)};
}

WallAt under_strategy(Origin origin, const std::string& label, double near, Detail detail) {
  origin.one.settings = FigureOptions{};
  const PreparedStrategy& strategy =
      *std::ranges::find(origin.one.strategies, label, &PreparedStrategy::label);
  if (strategy.failure) {
    throw Failure(*strategy.failure);
  }
  Attempt attempt{col::wall.row(), col::wall.row()};
  find_wall(origin.one, strategy, Transition(origin.one, origin.phases), {false, near}, detail,
            attempt);
  const Row& row = attempt.row;
  return {{col::wall.v_w(row), col::wall.error(row)},
          col::wall.outcome(row),
          row.samples,
          attempt.warnings};
}

/// The two solved walls that give the speed at t: those around it, or else the nearest.
std::pair<Solved::const_iterator, Solved::const_iterator> pair_for(const Solved& solved, double t) {
  auto above = solved.lower_bound(t);
  above = above == solved.end() ? std::prev(above) : above;
  above = above == solved.begin() && solved.size() > 1 ? std::next(above) : above;
  return {above == solved.begin() ? above : std::prev(above), above};
}

double speed_at(const Solved& solved, double t) {
  const auto [cold, hot] = pair_for(solved, t);
  if (cold == hot) {
    return hot->second.v_w.value;
  }
  // A trend goes on a little way, but not that of a jump to another kind of wall.
  const double reach = cold->second.outcome == hot->second.outcome ? 2 : 0;
  const double x = std::clamp((t - cold->first) / (hot->first - cold->first), -reach, 1 + reach);
  return std::clamp(std::lerp(cold->second.v_w.value, hot->second.v_w.value, x),
                    std::min(cold->second.v_w.value, hot->second.v_w.value) / 2, 1.0);
}

Solved::const_iterator nearest_to(const Solved& solved, double t) {
  return std::ranges::min_element(solved, {},
                                  [=](const auto& one) { return std::abs(one.first - t); });
}

/// What the solved walls leave uncertain of the distance that a wall covers, and where to solve
/// next.
std::pair<double, double> roughest_interval(const Solved& solved, const History& history) {
  const double t_p = history.percolation.t;
  const double life = 3 * t_p / history.percolation.rate;
  const double t_last = history.finish.reached() ? history.finish.t : t_p;
  std::pair<double, double> worst = {0, t_p};
  for (auto hot = std::next(solved.begin()); hot != solved.end(); ++hot) {
    const auto cold = std::prev(hot);
    if (hot->first > t_last && cold->first < history.t_early) {
      const double change = std::abs(std::log(hot->second.v_w.value / cold->second.v_w.value));
      // A smooth speed departs from a line at second order, but a jump may be anywhere.
      const double miss =
          cold->second.outcome == hot->second.outcome ? change * change : change / 2;
      worst = std::max(worst, {miss * std::min((hot->first - cold->first) / life, 1.0),
                               (hot->first + cold->first) / 2});
    }
  }
  return worst;
}

}  // namespace

double alpha_of(const PhasePoint& outside, const PhasePoint& inside) {
  return 4 * (outside.theta - inside.theta) / (3 * outside.enthalpy());
}

Hydrodynamics hydrodynamics_on(const FreeEnergy& potential, const Route& route, double t) {
  const auto [outside, inside] = route.phases(t);
  const Fields zero(potential.field_count());
  return Hydrodynamics(find_phases(potential.in_units_of(t), shifted(zero, 1 / t, outside.fields),
                                   shifted(zero, 1 / t, inside.fields), 1));
}

Growth grow(const Case& one, SpeedSource source, const FreeEnergy& potential,
            const Descent& descent, const History& fastest, Detail detail) {
  if (source.assumed) {
    const double v_w = *source.assumed;
    return {v_w == 1 ? fastest : history_of(descent, [=](double /*t*/) { return v_w; }),
            {{v_w, 0}}};
  }
  const Route& route = *descent.route;
  Growth growth{fastest};
  const History& history = growth.history;
  Solved& solved = growth.solved;
  const auto solve = [&](double t) {
    const double near = solved.empty() ? source.near : nearest_to(solved, t)->second.v_w.value;
    try {
      solved[t] =
          alpha_of(route.outside->at(t), route.inside->at(t)) > vast_alpha
              ? WallAt{{1, 0}, "runaway"}
          : source.strategy != nullptr
              ? under_strategy(origin_on(one, route, t), source.strategy->label, near, detail)
              : in_equilibrium(hydrodynamics_on(potential, route, t));
    } catch (const Failure& failure) {
      throw Failure(failure.status(),
                    "for the wall at T = " + potential.in_gev(t) + ", " + failure.what());
    }
    growth.history = history_of(descent, [&](double at) { return speed_at(solved, at); });
  };
  // Away from T_p, a wall that fails costs only accuracy.
  std::vector<std::string> gaps;
  const auto solve_aside = [&](double t) {
    try {
      solve(t);
    } catch (const Failure& failure) {
      gaps.push_back("the speed is interpolated across a gap, since " +
                     std::string(failure.what()) + "; check the speed's figure for a jump there");
    }
  };

  // Slower walls percolate later, so the first is on the hot side, where the bubbles grow up.
  solve(fastest.percolation.t);
  for (const bool early : {false, true}) {
    const double t = early ? history.t_early : history.finish.t;
    if (t > 0 && std::abs(nearest_to(solved, t)->first / t - 1) * history.percolation.rate >
                     (early ? 2 : 0.5)) {
      solve_aside(t);
    }
  }
  while (history.percolation.reached()) {
    const double t_p = history.percolation.t;
    const auto& [t_near, near] = *nearest_to(solved, t_p);
    const double slip = std::abs(speed_at(solved, t_p) - near.v_w.value);
    const auto [roughness, t_rough] = roughest_interval(solved, history);
    const double e_folds = std::abs(t_near / t_p - 1) * history.percolation.rate;
    const bool is_near = e_folds < 0.01 || (slip < near.v_w.error / 2 + 1e-5 && e_folds < 0.3);
    if (is_near && (roughness < 1e-3 || solved.size() + 4 * gaps.size() >= 14)) {
      growth.wall = near;
      growth.wall.v_w = near.outcome == "runaway"
                            ? near.v_w
                            : Estimate{speed_at(solved, t_p), near.v_w.error + slip / 2};
      growth.speed_doubt =
          growth.wall.v_w.error / growth.wall.v_w.value + roughness + (gaps.empty() ? 0 : 0.01);
      std::ranges::move(gaps, std::back_inserter(growth.wall.warnings));
      return growth;
    }
    if (solved.size() > 30) {
      throw Failure("not_converged",
                    "the wall's speed and T_p do not settle, near T = " + potential.in_gev(t_p));
    }
    is_near ? solve_aside(t_rough) : solve(t_p);
  }
  growth.wall = {{not_a_number, not_a_number}};
  return growth;
}

}  // namespace wallflow::framework
