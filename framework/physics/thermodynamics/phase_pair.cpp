#include "physics/thermodynamics/phase_pair.hpp"

#include <algorithm>
#include <array>
#include <cmath>

#include "wallflow/internal/text.hpp"

namespace wallflow::physics {
namespace {

/// The lowest minimum, apart from the phases, into whose valley the path leads.
std::optional<Minimum> third_minimum(const PhasePair& phases, const Path& path,
                                     const std::vector<double>& heights) {
  const EffectivePotential& potential = *phases.potential;
  // Nearer than this it is a ripple in a phase's own valley, as the kinks of a loop leave them.
  const double ripple = 0.1 * separation(phases.outside.fields, phases.inside.fields);
  const double doubt = 10 * potential.noise(phases.outside.t) + 1e-9 * potential.relief();
  const std::size_t last = heights.size() - 1;
  std::optional<Minimum> lowest;
  for (std::size_t j = 1; j < last; ++j) {
    const bool dip = heights[j] < std::min(heights[j - 1], heights[j + 1]);
    if (!dip && (potential.field_count() == 1 || j % (last / 8) != 0)) {
      continue;
    }
    std::optional<Minimum> found;
    try {
      found = descend(potential, path(static_cast<double>(j) / static_cast<double>(last)),
                      phases.outside.t, 3);
    } catch (const Failure&) {
      continue;  // V need not be known away from the wall
    }
    const auto is_other = [&](const Minimum& phase) {  // and no mirror copy
      return separation(found->fields, phase.fields) > ripple &&
             std::abs(found->pressure - phase.pressure) > doubt;
    };
    if (found && is_other(phases.outside) && is_other(phases.inside) &&
        (!lowest || found->pressure > lowest->pressure)) {
      lowest = found;
    }
  }
  return lowest;
}

}  // namespace

Failure with_noise(const Failure& failure, const EffectivePotential& potential, double t) {
  constexpr std::array misled = {"no_minimum",     "one_minimum",   "sound_speed",
                                 "phase_ends",     "no_flow",       "pressure_jump",
                                 "no_temperature", "no_wall_shape", "not_converged"};
  const std::string remark = potential.noise_remark();
  if (remark.empty() || std::ranges::count(misled, failure.status()) == 0) {
    return failure;
  }
  if (potential.noise(t) > 1e-4 * potential.relief()) {
    return {
        "noisy_potential",
        "V is too noisy: " + remark +
            ". Give it more digits. What went wrong, and may be due to that: " + failure.what()};
  }
  return {failure.status(), failure.what() + (". A noisy V can cause that, and " + remark)};
}

PhasePair find_phases(EffectivePotential potential, Fields outside, Fields inside, double t) {
  const auto only_one = [&](const Fields& where) {
    return Failure("one_minimum", "at T = " + potential.in_gev(t) +
                                      " both phases lead to one minimum, near " +
                                      potential.describe(where) + ", so there is no wall");
  };
  const auto settle = [&](const Fields& guess) {
    const std::optional<Minimum> minimum = descend(potential, guess, t, 1e3);
    if (!minimum) {
      throw Failure("no_minimum", "at T = " + potential.in_gev(t) +
                                      " the potential has no minimum downhill from " +
                                      potential.describe(guess));
    }
    return *minimum;
  };
  if (outside == inside) {
    throw only_one(outside);
  }
  // The second pass takes its scales from the phases, so that the guesses leave no trace.
  PhasePair pair;
  for (int pass = 0; pass < 2; ++pass) {
    potential.survey(outside, inside, t);
    if (potential.noise(t) > 2e-3 * potential.relief() && !potential.noise_remark().empty()) {
      throw Failure("noisy_potential", "V is too noisy to have phases: " +
                                           potential.noise_remark() + ". Give it more digits");
    }
    try {
      pair.outside = settle(outside);
      pair.inside = settle(inside);
      align(potential, pair.outside, pair.inside);
      outside = pair.outside.fields;
      inside = pair.inside.fields;
      if (potential.distance(outside, inside) <
          1e-3 + 3 * (pair.outside.fields_noise + pair.inside.fields_noise)) {
        throw only_one(inside);
      }
    } catch (const Failure& failure) {
      throw with_noise(failure, potential, t);
    }
  }
  pair.potential = std::make_shared<const EffectivePotential>(std::move(potential));
  return pair;
}

std::optional<std::string> check_path(const PhasePair& phases, const Path& path) {
  const EffectivePotential& potential = *phases.potential;
  const double t = phases.outside.t;
  std::vector<double> heights(129);
  for (std::size_t j = 0; j < heights.size(); ++j) {
    heights[j] = potential(path(static_cast<double>(j) / 128), t);
  }
  const std::optional<Minimum> third = third_minimum(phases, path, heights);
  if (!third || third->pressure < phases.outside.pressure) {
    return {};
  }
  const double drive = phases.inside.pressure - phases.outside.pressure;
  const double fall = third->pressure - phases.outside.pressure;
  const std::string where = " at " + potential.describe(third->fields) + ", where V is " +
                            internal::rounded(fall / std::pow(t, 4), 3) +
                            " T⁴ below the outside phase, against the inside phase's " +
                            internal::rounded(drive / std::pow(t, 4), 3) + " T⁴";
  const std::string advice = ". For the wall that leads into it, make it the inside phase";
  if (fall < drive) {
    return "a third minimum lies in the wall's way," + where + ", so the wall may split in two" +
           advice;
  }
  if (std::ranges::min(heights) <
      -phases.inside.pressure - (fall - drive) / 100 - 10 * potential.noise(t)) {
    throw Failure("deeper_minimum", "a deeper minimum lies in the wall's way," + where +
                                        ". No steady wall leads through it" + advice);
  }
  return "the wall crosses the valley of a deeper minimum" + where + ", and may fall into it" +
         advice;
}

}  // namespace wallflow::physics
