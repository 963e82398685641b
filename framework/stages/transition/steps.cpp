#include "stages/transition/steps.hpp"

#include <algorithm>
#include <numbers>

#include "base/strings.hpp"
#include "stages/transition/columns.hpp"
#include "stages/transition/waves.hpp"
#include "stages/velocity/across.hpp"
#include "stages/velocity/origin.hpp"

namespace wallflow::framework {
namespace {

using namespace physics;
using Warnings = std::vector<std::string>;

void put_start(const Estimate& t_c, const History& history, Row& row) {
  col::step.t_c(row) = t_c.value;
  col::step.t_c_error(row) = t_c.error;
  col::step.t_n(row) = history.nucleation.t;
  col::step.t_n_error(row) = history.nucleation.error(0);
}

/// From 10⁻⁴ below T_c to a little past where the history ends.
Sample action_sample(const Step& step) {
  const Route& route = *step.descent.route;
  const double from = route.window.t_c.value > 0
                          ? std::min(route.u_of(route.window.hottest * (1 - 1e-4)), -3.0)
                          : route.first_u();
  const double to = std::min(std::ceil(route.u_of(step.history.t.back()) + 0.1), route.last_u());
  std::vector<ActionReading> readings;
  const int count = static_cast<int>(std::max(16 * (to - from), 32.0));
  for (int i = 0; i <= count; ++i) {
    try {
      readings.push_back(route.closely(route.t_of(std::lerp(from, to, 1.0 * i / count))));
    } catch (const Failure&) {
      i += 15;  // the history did not need this stretch
    }
  }
  return {.kind = "action",
          .arrays = {column("T", "GeV", readings, &ActionReading::t),
                     column("action", "", readings, &ActionReading::action),
                     column("error", "", readings, &ActionReading::error)}};
}

void warn_of_quantum_bubbles(const Route& route, const ActionReading& thermal, Warnings& warnings) {
  // S₄ is about S₃ times the diameter, so it is the lower only for a bubble that is under 1/T wide.
  try {
    if (const double s4 = thermal.radius < 2 ? route.exactly(thermal.t, 4).action : HUGE_VAL;
        s4 < thermal.action) {
      warnings.push_back("at T = " + rounded(thermal.t) + " GeV the O(4) action, " +
                         rounded(s4, 4) + ", is below S₃/T = " + rounded(thermal.action, 4) +
                         ". Quantum tunnelling is then the faster, and is left out: take T_n and "
                         "T_p as lower bounds");
    }
  } catch (const Failure& failure) {
    warnings.push_back("the O(4) action is not known: " + std::string(failure.what()) +
                       "; take T_n and T_p as lower bounds");
  }
}

void put_fields(const Case& one, const std::pair<PhasePoint, PhasePoint>& phases, Row& row) {
  for (std::size_t i = 0; i < one.fields.size(); ++i) {
    Row& field = col::step.fields(row).emplace_back(col::field.row());
    col::field.name(field) = one.fields[i];
    col::field.outside(field) = phases.first.fields[i];
    col::field.inside(field) = phases.second.fields[i];
  }
}

void describe_stall(const Case& one, const Step& step, Row& row, Warnings& warnings) {
  const History& history = step.history;
  const Route& route = *step.descent.route;
  Step precise = step;
  ActionReading& least = precise.history.least;
  for (double step_u = 0.25; step_u > 1e-3; step_u /= 2) {
    for (const double u : {route.u_of(least.t) - step_u, route.u_of(least.t) + step_u}) {
      const double t = std::clamp(route.t_of(u), history.t.back(),
                                  std::min(step.descent.t_start, route.t_of(route.first_u())));
      const ActionReading other = route.closely(t);
      least = other.action < route.closely(least.t).action ? other : least;
    }
  }
  least = route.exactly(least.t);
  col::step.least_action(row) = least.action;
  col::step.t_least(row) = least.t;
  put_fields(one, route.phases(least.t), row);
  col::step.message(row) = history.nucleation.reached()
                               ? "bubbles form, but the false vacuum's share is still " +
                                     rounded(history.share.back(), 4) + " at " +
                                     rounded(history.t.back()) + " GeV"
                               : why_no_nucleation(precise);
  warn_of_quantum_bubbles(route, route.exactly(history.t.back()), warnings);
}

void describe_percolation(const Case& one, const Step& step, const Growth& growth, Row& row,
                          Warnings& warnings) {
  const auto& [outcome, t_c, remark, descent, history, t_reheat, overheats] = step;
  const Route& route = *descent.route;
  const double t = history.percolation.t;
  const double error = history.percolation.error(growth.speed_doubt);
  const auto phases = route.phases(t);
  const ActionReading action = route.exactly(t);
  put_fields(one, phases, row);
  col::step.t_p(row) = t;
  col::step.t_p_error(row) = error;
  col::step.t_f(row) = history.finish.t;
  col::step.t_f_error(row) = history.finish.error(growth.speed_doubt);
  col::step.t_reheat(row) = t_reheat;
  col::step.t_reheat_error(row) = error * std::pow(t / t_reheat, 3) + 3e-5 * t_reheat;
  col::step.action(row) = action.action;
  col::step.beta(row) = action.slope;
  // The slope of the interpolated action is a second estimate.
  col::step.beta_error(row) = std::abs(route.at(t, HUGE_VAL).slope - action.slope) +
                              std::abs(action.slope) * (action.error / action.action +
                                                        2 * error / t * std::abs(route.du_dlnt(t)));
  col::step.spacing(row) = history.spacing;
  col::step.alpha(row) = alpha_of(phases.first, phases.second);
  const auto colder = route.phases(std::max(t - error, history.t.back()));
  col::step.alpha_error(row) =
      std::abs(alpha_of(colder.first, colder.second) - col::step.alpha(row));
  col::step.g_star(row) = 45 / (2 * std::numbers::pi * std::numbers::pi) * phases.first.sigma;
  col::step.v_w(row) = growth.wall.v_w.value;
  col::step.error(row) = growth.wall.v_w.error;
  col::step.wall(row) = growth.wall.outcome;
  row.samples = growth.wall.samples;
  std::erase_if(row.samples, [](const Sample& sample) { return sample.kind == "potential"; });

  warnings = growth.wall.warnings;
  warn_of_quantum_bubbles(route, action, warnings);
  if (action.error > 1e-3 * action.action) {
    warnings.push_back("S₃/T has an error of " + rounded(action.error, 2) +
                       ", since V is noisy or not smooth; more digits in it lower the error");
  }
  if (overheats) {
    warnings.emplace_back(
        "the inside phase ends before it has the outside's energy, so T_reheat continues it as "
        "radiation: take T_reheat and the frequencies as estimates");
  }
  if (t_reheat > t_c.value) {
    warnings.push_back("T_reheat = " + rounded(t_reheat) +
                       " GeV is above T_c = " + rounded(t_c.value) +
                       " GeV. The heat would slow the walls and delay the transition, which this "
                       "history leaves out: take T_p and T_f as upper bounds");
  }
  if (outcome == Step::Outcome::incomplete) {
    col::step.message(row) =
        history.shrinks ? "the false vacuum's share is still " + rounded(history.share.back(), 4) +
                              " at " + rounded(history.t.back()) + " GeV"
                        : "at T_p the false vacuum's physical volume is still growing";
  }
}

}  // namespace

void follow_steps(const Case& one, SpeedSource source, const Cooling& cooling, Detail detail,
                  Attempt& attempt) {
  const FreeEnergy& potential = cooling.map().potential();
  const Row blank = attempt.if_failed;
  const auto next_row = [&] {
    Row row = blank;
    col::step.number(row) = static_cast<int>(attempt.earlier.size()) + 1;
    return row;
  };
  std::map<const Route*, Growth> growths;
  const auto grow_walls = [&](const Descent& descent, const History& fastest) {
    put_start(descent.route->window.t_c, fastest, attempt.if_failed);  // these need no wall
    return (growths[descent.route] = grow(one, source, potential, descent, fastest, detail))
        .history;
  };
  cooling.follow(grow_walls, [&](const Step& step) {
    Row row = next_row();
    Warnings warnings;
    col::step.outcome(row) = name_of(step.outcome);
    col::step.message(row) = step.remark;
    put_start(step.t_c, step.history, row);
    if (step.history.percolation.reached()) {
      const Growth& growth = growths.at(step.descent.route);
      describe_percolation(one, step, growth, row, warnings);
      describe_waves(one, potential, step, growth.speed_doubt, row, warnings);
      const auto speed = [](const auto& wall) { return wall.second.v_w.value; };
      row.samples.push_back({.kind = "speed",
                             .arrays = {column("T", "GeV", growth.solved,
                                               [](const auto& wall) { return wall.first; }),
                                        column("v_w", "", growth.solved, speed)}});
    } else if (step.descent.route != nullptr) {
      describe_stall(one, step, row, warnings);
    }
    if (step.descent.route != nullptr && detail == Detail::all) {
      row.samples.push_back(action_sample(step));
      row.samples.push_back(
          {.kind = "share",
           .arrays = {{"T", "GeV", {}, step.history.t}, {"share", "", {}, step.history.share}}});
    }
    attempt.earlier.push_back(std::move(row));
    attempt.earlier_warnings.push_back(std::move(warnings));
    attempt.if_failed = next_row();
    return true;
  });
  if (attempt.earlier.empty()) {
    attempt.row = next_row();
    col::step.outcome(attempt.row) = "no_transition";
    col::step.message(attempt.row) = "from T = " + potential.in_gev(cooling.map().hottest()) +
                                     " down to " +
                                     potential.in_gev(cooling.map().tracks().front().coldest()) +
                                     " the universe stays in one phase, and none is deeper";
    return;
  }
  attempt.row = std::move(attempt.earlier.back());
  attempt.warnings = std::move(attempt.earlier_warnings.back());
  attempt.earlier.pop_back();
}

std::vector<Sample> phase_samples(const Case& one, const PhaseMap& map) {
  std::vector<Sample> samples;
  for (const Track& track : map.tracks()) {
    std::vector<PhasePoint> points;
    const auto close = [&] {
      if (points.size() > 1) {
        Sample& sample = samples.emplace_back(
            Sample{.kind = "phase",
                   .arrays = {column("T", "GeV", points, &PhasePoint::t),
                              column("V", "GeV^4", points, &PhasePoint::free_energy)}});
        for (std::size_t i = 0; i < one.fields.size(); ++i) {
          sample.words[numbered("field", i)] = one.fields[i];
          sample.arrays.push_back(column(numbered("field", i), "GeV", points,
                                         [i](const PhasePoint& point) { return point.fields[i]; }));
        }
      }
      points.clear();
    };
    for (auto node = track.nodes.rbegin(); node != track.nodes.rend(); ++node) {
      if (!points.empty() && std::ranges::any_of(track.bends, [&](const Bend& bend) {
            return bend.second_order && bend.t.value <= points.back().t && bend.t.value > node->t;
          })) {
        close();
      }
      // Three more between far nodes, so that a reader can interpolate.
      const double from = points.empty() ? node->t : points.back().t;
      for (int part = 1; part < 4 && from > 1.02 * node->t; ++part) {
        try {
          points.push_back(
              track.exactly(map.potential(), from * std::pow(node->t / from, part / 4.0)));
        } catch (const Failure&) {
          break;
        }
      }
      points.push_back(*node);
    }
    close();
  }
  return samples;
}

}  // namespace wallflow::framework
