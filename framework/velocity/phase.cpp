#include "velocity/phase.hpp"

#include <algorithm>
#include <cmath>

#include "base/strings.hpp"

namespace wallflow::framework::velocity {
namespace {

constexpr double longest_step = 0.03;
constexpr double shortest_step = 2e-7;
constexpr double widest_ratio = 100;  // of T to T_n, either way

/// A minimum is not smooth in T where a symmetry is restored, or where it meets a kink of a
/// one-loop potential. It is still the same phase if, this much further on, one lies this close.
constexpr double leap_step = 1e-4;
constexpr double leap_reach = 0.05;

void check_sound_speed(const Minimum& minimum, const Landscape& landscape,
                       const std::string& name) {
  const std::string where = " in " + name + " at T = " + landscape.in_gev(minimum.t);
  const std::string hint = minimum.t == 1 ? "; V must include the radiation's −g π² T⁴/90"
                                          : ", so V does not hold that far from T_n";
  if (!(minimum.entropy > 1e-9 * std::abs(minimum.pressure))) {
    throw Failure("sound_speed",
                  "c² is not in (0, 1), as the entropy is not positive" + where + hint);
  }
  if (!(minimum.sound2() > 0 && minimum.sound2() < 1 - 1e-6)) {
    throw Failure("sound_speed", "the sound speed has c² = " + rounded(minimum.sound2(), 4) +
                                     where + ", which is not in (0, 1)" + hint);
  }
}

}  // namespace

Phase::Phase(std::shared_ptr<const Landscape> landscape, const Minimum& start, std::string name)
    : landscape_(std::move(landscape)),
      name_(std::move(name)),
      start_sound2_(start.sound2()),
      nodes_{Node{start}} {
  check_sound_speed(start, *landscape_, name_);
}

std::optional<Phase::Node> Phase::smooth_step(const Minimum& from, double t) const {
  const double dt = t - from.t;
  Fields guess = from.fields;
  for (std::size_t i = 0; i < guess.size(); ++i) {
    guess[i] += from.drift[i] * dt;
  }
  const double travel = landscape_->distance(guess, from.fields);
  if (travel > 0.05) {
    return {};
  }
  const std::optional<Minimum> next = landscape_->descend(guess, t, travel / 4 + 3e-4);
  if (!next) {
    return {};
  }
  // The trapezoid rule holds over a step on which the entropy can be interpolated.
  const double rise = next->entropy - from.entropy;
  const double miss = rise - dt * (next->entropy_slope + from.entropy_slope) / 2;
  if (std::abs(miss) > 3e-4 * std::abs(rise) + 1e-7 * from.entropy) {
    return {};
  }
  return Node{*next};
}

void Phase::extend(bool upward) {
  Frontier& frontier = frontiers_[upward ? 1 : 0];
  const Minimum last = upward ? nodes_.back() : nodes_.front();
  const auto ends = [&](const std::string& how) {
    return Failure("phase_ends", name_ + " ends at T = " + landscape_->in_gev(last.t) + how);
  };
  if (std::max(last.t, 1 / last.t) > widest_ratio) {
    frontier.end = ends(", beyond which it is not followed");
    return;
  }
  const bool stalled = std::abs(frontier.step) < shortest_step;
  try {
    std::optional<Node> next;
    if (!stalled) {
      next = smooth_step(last, last.t * std::exp(frontier.step));
    } else if (const auto near = landscape_->descend(
                   last.fields, last.t * (1 + (upward ? leap_step : -leap_step)), leap_reach)) {
      next = Node{*near, true};
    } else {
      throw ends(", where its minimum at " + landscape_->describe(last.fields) + " disappears");
    }
    if (next) {
      check_sound_speed(*next, *landscape_, name_);
      nodes_.insert(upward ? nodes_.end() : nodes_.begin(), *next);
      const double longer = stalled ? leap_step : 1.5 * std::abs(frontier.step);
      frontier.step = std::copysign(std::min(longer, longest_step), frontier.step);
      return;
    }
  } catch (const Failure& failure) {
    if (stalled) {
      frontier.end = failure;
    }
  }
  frontier.step /= 3;
}

bool Phase::exists(double t) {
  while (t > nodes_.back().t && !frontiers_[1].end) {
    extend(true);
  }
  while (t < nodes_.front().t && !frontiers_[0].end) {
    extend(false);
  }
  return t >= nodes_.front().t && t <= nodes_.back().t;
}

double Phase::limited(double t) {
  return exists(t) ? t : std::clamp(t, nodes_.front().t, nodes_.back().t);
}

void Phase::require(double t) {
  if (exists(t)) {
    return;
  }
  const Failure end = frontiers_[t > 1 ? 1 : 0].end.value_or(Failure("not_finite", "T is NaN"));
  throw Failure(end.status(), std::string(end.what()) + ", and the flow needs " + name_ +
                                  " at about T = " + rounded(t * landscape_->unit(), 4) + " GeV");
}

std::size_t Phase::interval(double t) const {
  const auto above =
      std::ranges::upper_bound(nodes_.begin() + 1, nodes_.end() - 1, t, {}, &Node::t);
  return above - nodes_.begin() - 1;
}

Fluid Phase::operator()(double t) {
  if (!exists(t) || nodes_.size() == 1) {
    const Node& end = t > nodes_.back().t ? nodes_.back() : nodes_.front();
    const double power = 1 + 1 / start_sound2_;
    const double enthalpy = end.t * end.entropy * std::pow(t / end.t, power);
    return {end.pressure + (enthalpy - end.t * end.entropy) / power, enthalpy, start_sound2_};
  }
  const std::size_t i = interval(t);
  const Node& a = nodes_[i];
  const Node& b = nodes_[i + 1];
  const double h = b.t - a.t;
  const double x = (t - a.t) / h;
  // Hermite's cubic for s. Its integral is p, after a smooth correction that makes the ends meet.
  const double secant = (b.entropy - a.entropy) / h;
  const double cubic = a.entropy_slope + b.entropy_slope - 2 * secant;
  const double square = secant - a.entropy_slope - cubic;
  const auto integral = [&](double y) {
    return h * y * (a.entropy + h * y * (a.entropy_slope / 2 + y * (square / 3 + y * cubic / 4)));
  };
  const double shortfall = b.pressure - a.pressure - integral(1);
  const double pressure =
      a.pressure + integral(x) + shortfall * x * x * x * (10 + x * (6 * x - 15));
  const double entropy = a.entropy + h * x * (a.entropy_slope + x * (square + x * cubic));
  if (b.t > 1 ? b.leap : a.leap) {
    return {pressure, t * std::lerp(a.entropy, b.entropy, x), std::lerp(a.sound2(), b.sound2(), x)};
  }
  // Over the shortest steps the entropy's rounding would swamp its slope.
  const double slope = h < 1e-4 ? std::lerp(a.entropy_slope, b.entropy_slope, x)
                                : a.entropy_slope + x * (2 * square + 3 * x * cubic);
  return {pressure, t * entropy, entropy / (t * slope)};
}

Minimum Phase::minimum(double t) {
  require(t);
  if (nodes_.size() == 1) {
    return nodes_.front();
  }
  const std::size_t i = interval(t);
  const Node& a = nodes_[i];
  const Node& b = nodes_[i + 1];
  Fields guess(a.fields.size());
  for (std::size_t k = 0; k < guess.size(); ++k) {
    guess[k] = std::lerp(a.fields[k], b.fields[k], (t - a.t) / (b.t - a.t));
  }
  const std::optional<Minimum> found = landscape_->descend(guess, t, leap_reach);
  if (!found) {
    throw Failure("phase_ends", name_ + " has no minimum at T = " + landscape_->in_gev(t));
  }
  return *found;
}

}  // namespace wallflow::framework::velocity
