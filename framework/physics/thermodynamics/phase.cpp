#include "physics/thermodynamics/phase.hpp"

#include <algorithm>
#include <cmath>

#include "wallflow/internal/text.hpp"

namespace wallflow::physics {
namespace {

constexpr double longest_step = 0.03;
constexpr double shortest_step = 2e-7;
constexpr double widest_ratio = 1e5;  // of T to the first, either way

/// A minimum is not smooth in T where a symmetry is restored, or where it meets a kink of a
/// one-loop potential. It is still the same phase if, this much further on, one lies this close.
constexpr double leap_step = 1e-4;
constexpr double leap_reach = 0.05;

std::optional<Failure> unsound(const Minimum& minimum, const EffectivePotential& potential,
                               const std::string& name, bool at_start) {
  const double t = minimum.t;
  const bool has_entropy = minimum.entropy > 10 * minimum.entropy_noise;
  const bool causal = minimum.sound2() > 0 && minimum.sound2() < 1 - 1e-6;
  // One massless boson has an entropy of 0.44 T³.
  const bool hidden = minimum.slope_noise > 0.03 * std::abs(minimum.entropy_slope) &&
                      minimum.slope_noise > 1e-3 * t * t;
  if (has_entropy && causal && !hidden) {
    return {};
  }
  const std::string where = " in " + name + " at T = " + potential.in_gev(t);
  if (hidden) {
    return Failure("noisy_potential",
                   "V is too noisy to have a sound speed" + where + ": its noise is " +
                       internal::rounded(potential.noise(minimum.fields, t) / std::pow(t, 4), 2) +
                       " T⁴ there, and V itself " +
                       internal::rounded(-minimum.pressure / std::pow(t, 4), 2) + " T⁴");
  }
  const std::string hint = at_start ? "; V must include the radiation's −g π² T⁴/90, and hold at "
                                      "these fields. Add that term for the "
                                      "light states, with g = bosons + 7/8 fermions; in "
                                      "CosmoTransitions, set num_boson_dof and num_fermion_dof"
                                    : ", so V does not hold that far from T_n";
  if (!has_entropy) {
    return Failure("sound_speed",
                   "c² is not in (0, 1), as the entropy is not positive" + where + hint);
  }
  return Failure("sound_speed",
                 "the sound speed has c² = " + internal::rounded(minimum.sound2(), 4) + where +
                     ", which is not in (0, 1)" + hint);
}

/// Where the fields go when their minimum is gone, if that is known.
std::string fall(const EffectivePotential& potential, const Fields& from, double t) {
  try {
    const std::optional<Minimum> next = descend(potential, from, t, 10);
    return next ? " and the fields fall to " + potential.describe(next->fields) : "";
  } catch (const Failure&) {
    return "";
  }
}

}  // namespace

Phase::Phase(std::shared_ptr<const EffectivePotential> potential, const Minimum& start,
             std::string name)
    : potential_(std::move(potential)), name_(std::move(name)), start_(start), nodes_{Node{start}} {
  if (const std::optional<Failure> failure = unsound(start, *potential_, name_, true)) {
    throw Failure(*failure);
  }
}

void Phase::never_cool() {
  frontiers_[0].end = Failure("not_converged", name_ + " is only ever heated");
}

std::optional<Phase::Node> Phase::smooth_step(const Minimum& from, double t) const {
  const double dt = t - from.t;
  Fields guess = from.fields;
  for (std::size_t i = 0; i < guess.size(); ++i) {
    guess[i] += from.drift[i] * dt;
  }
  const double travel = potential_->distance(guess, from.fields);
  if (travel > 0.05) {
    return {};
  }
  const std::optional<Minimum> next = descend(
      *potential_, guess, t, std::min(travel / 4 + 3e-4 + 3 * from.fields_noise, leap_reach));
  if (!next) {
    return {};
  }
  // The trapezoid rule holds over a step on which the entropy can be interpolated.
  const double rise = next->entropy - from.entropy;
  const double miss = rise - dt * (next->entropy_slope + from.entropy_slope) / 2;
  const double noise = next->entropy_noise + from.entropy_noise + std::abs(dt) * from.slope_noise;
  if (std::abs(miss) > 3e-4 * std::abs(rise) + 1e-7 * from.entropy + 3 * noise) {
    return {};
  }
  return Node{*next};
}

// While the differences straddle a kink of V they give no sound speed, so the leap grows until
// they are clear of it.
Phase::Node Phase::leap(const Minimum& from, bool upward) const {
  std::optional<Failure> first;
  for (double step = leap_step; step < longest_step / 3; step *= 3) {
    const double t = from.t * (1 + (upward ? step : -step));
    const std::optional<Minimum> near = descend(*potential_, from.fields, t, leap_reach);
    if (!near) {
      throw Failure("phase_ends", name_ + " ends at T = " + potential_->in_gev(from.t) +
                                      ", where its minimum at " +
                                      potential_->describe(from.fields) + " disappears" +
                                      fall(*potential_, from.fields, t));
    }
    const std::optional<Failure> failure = unsound(*near, *potential_, name_, false);
    if (!failure) {
      return {*near, true};
    }
    first = first ? first : failure;
  }
  throw Failure(first.value_or(Failure("not_converged", "")));
}

void Phase::extend(bool upward) {
  Frontier& frontier = frontiers_[upward ? 1 : 0];
  const Minimum last = upward ? nodes_.back() : nodes_.front();
  if (std::max(last.t / start_.t, start_.t / last.t) > widest_ratio) {
    frontier.end = Failure("not_converged",
                           name_ + " is not followed beyond T = " + potential_->in_gev(last.t));
    return;
  }
  const bool stalled = std::abs(frontier.step) < shortest_step;
  try {
    const std::optional<Node> next =
        stalled ? leap(last, upward) : smooth_step(last, last.t * std::exp(frontier.step));
    if (next && !unsound(*next, *potential_, name_, false)) {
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
  const Failure end =
      frontiers_[t > start_.t ? 1 : 0].end.value_or(Failure("not_finite", "T is NaN"));
  throw Failure(end.status(), std::string(end.what()) + ", and the flow needs " + name_ +
                                  (t > start_.t ? " hotter" : " colder") + " than that");
}

std::size_t Phase::interval(double t) const {
  const auto above =
      std::ranges::upper_bound(nodes_.begin() + 1, nodes_.end() - 1, t, {}, &Node::t);
  return above - nodes_.begin() - 1;
}

Fluid Phase::operator()(double t) {
  if (!exists(t) || nodes_.size() == 1) {
    const Node& end = t > nodes_.back().t ? nodes_.back() : nodes_.front();
    const double power = 1 + 1 / start_.sound2();
    const double enthalpy = end.t * end.entropy * std::pow(t / end.t, power);
    return {end.pressure + (enthalpy - end.t * end.entropy) / power, enthalpy, start_.sound2()};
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
  if (b.t > start_.t ? b.leap : a.leap) {
    return {pressure, t * std::lerp(a.entropy, b.entropy, x), std::lerp(a.sound2(), b.sound2(), x)};
  }
  // Over a short step the entropy's noise would swamp its slope.
  if (h < 1e-4 * t || a.entropy_noise > h * (a.slope_noise + 1e-7 * a.entropy_slope)) {
    return {pressure, t * entropy, std::lerp(a.sound2(), b.sound2(), x)};
  }
  const double slope = a.entropy_slope + x * (2 * square + 3 * x * cubic);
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
  const std::optional<Minimum> found =
      descend(*potential_, between(a.fields, b.fields, (t - a.t) / (b.t - a.t)), t, leap_reach);
  if (!found) {
    throw Failure("phase_ends", name_ + " has no minimum at T = " + potential_->in_gev(t));
  }
  return *found;
}

}  // namespace wallflow::physics
