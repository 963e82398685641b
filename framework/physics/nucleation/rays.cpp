#include "physics/nucleation/rays.hpp"

#include <algorithm>
#include <utility>

namespace wallflow::physics {
namespace {

constexpr double ray_ratio = 1.25;

/// The axes, the diagonals of their planes, and for many fields an even scatter instead.
std::vector<Fields> ray_directions(std::size_t n, bool axes_only) {
  std::vector<Fields> all;
  const auto add = [&](const Fields& direction) {
    for (const double sign : {1, -1}) {
      all.push_back(shifted(Fields(n), sign / length(direction), direction));
    }
  };
  for (std::size_t i = 0; i < n; ++i) {
    Fields axis(n);
    axis[i] = 1;
    add(axis);
    for (std::size_t j = 0; j < i && n <= 4 && !axes_only; ++j) {
      for (const double sign : {1, -1}) {
        Fields diagonal = axis;
        diagonal[j] = sign;
        add(diagonal);
      }
    }
  }
  for (std::size_t k = 0; n > 2 && k <= n && !axes_only; ++k) {
    Fields direction(n, 1);
    for (std::size_t i = 0; i < n && k > 0; ++i) {
      direction[i] = std::sin(static_cast<double>(k * k * 7 + i * (3 * k + i)) + 0.5);
    }
    add(direction);
  }
  return all;
}

struct RaySurvey {
  std::vector<double> valleys;
  std::optional<Failure> fall;  ///< on some ray V falls for as far as it is known
  bool is_finite = false;       ///< anywhere
};

/// With T in proportion to the distance, since V has no scale yet to be cold against.
RaySurvey survey_rays(const FreeEnergy& potential, double from, double to, double warmth) {
  RaySurvey found;
  const Range& known = potential.domain().temperature;
  const Fields origin(potential.field_count());
  for (const Fields& direction : ray_directions(origin.size(), false)) {
    double bottom = 0;  // where V last fell
    double last_rise = 0;
    int rises = 0;
    const auto t_at = [&](double r) { return std::clamp(warmth * r, known.min, known.max); };
    for (double r = from; r < to; r *= ray_ratio) {
      const double here = potential.or_nan(shifted(origin, r, direction), t_at(r));
      const double rise =
          potential.or_nan(shifted(origin, r * ray_ratio, direction), t_at(r)) - here;
      found.is_finite = found.is_finite || std::isfinite(here);
      if (rise < -1e-12 * std::abs(here)) {
        bottom = r * ray_ratio;
        rises = 0;
      } else if (rise > 1e-12 * std::abs(here)) {
        // Rounding makes no rises that keep growing. But V may end soon after a true valley.
        rises = rise > last_rise ? rises + 1 : 0;
      }
      if (bottom > 0 && (rises == 4 || (rises > 0 && std::isnan(rise)))) {
        found.valleys.push_back(std::exchange(bottom, 0));
      }
      last_rise = rise;
    }
    if (bottom > 0 && rises == 0 && !found.fall) {
      const Fields edge = shifted(origin, bottom * ray_ratio, direction);
      found.fall = bottom < to && bottom < 1e17 && std::isnan(potential.or_nan(edge, t_at(bottom)))
                       ? failure_at(potential, edge, t_at(bottom))
                       : Failure("unbounded",
                                 "V is unbounded below: it has no cold minimum off the origin, and "
                                 "still falls at " +
                                     potential.describe(edge));
    }
  }
  return found;
}

/// A loop makes most potentials fall at some vast field, so only the vacua's surroundings count.
std::optional<Failure> fall_beyond(const FreeEnergy& potential, double size, double t) {
  const Fields origin(potential.field_count());
  double valley = potential.or_nan(origin, t);
  std::pair<double, Fields> lowest = {HUGE_VAL, {}};
  for (const Fields& direction : ray_directions(origin.size(), false)) {
    for (double r = size / 10; r < 1.5 * size; r *= 1.1) {
      valley = std::fmin(valley, potential.or_nan(shifted(origin, r, direction), t));
    }
    const Fields far = shifted(origin, 10 * size, direction);
    const double value = potential.or_nan(far, t);
    if (value < std::min(lowest.first, potential.or_nan(shifted(origin, 9 * size, direction), t))) {
      lowest = {value, far};
    }
  }
  if (lowest.first < valley - 1e-9 * std::abs(valley)) {
    return Failure("unbounded", "V is unbounded below: at " + potential.describe(lowest.second) +
                                    " it is lower than in any cold minimum, and still falls");
  }
  return {};
}

}  // namespace

Failure failure_at(const FreeEnergy& potential, const Fields& fields, double t) {
  try {
    potential(fields, t);
  } catch (const Failure& failure) {
    return failure;
  }
  return {"no_minimum", "at T = " + potential.in_gev(t) + " V has no minimum downhill from " +
                            potential.describe(fields)};
}

VacuumScales vacuum_scales(const FreeEnergy& potential, double hint, double fallback) {
  Fields extent;
  for (const Range& range : potential.domain().fields) {
    extent.push_back(std::max(-range.min, range.max));
  }
  if (std::isfinite(length(extent))) {
    return {length(extent) / 10, length(extent) / 2};
  }
  std::vector<std::pair<double, double>> ranges = {{1e-12, 1e19}};
  if (hint > 0) {
    ranges.emplace(ranges.begin(), hint / 1e3, hint * 1e3);
  }
  std::optional<Failure> fall;
  bool is_finite = false;
  for (const auto& [from, to] : ranges) {
    for (const double warmth : {0.03, 1e-3, 0.3, 2.0}) {
      RaySurvey found = survey_rays(potential, from, to, warmth);
      if (!found.valleys.empty()) {
        const double most = std::ranges::max(found.valleys);
        std::erase_if(found.valleys, [&](double r) { return r < 1e-4 * most; });
        return {std::ranges::min(found.valleys), most, fall_beyond(potential, most, warmth * most)};
      }
      fall = fall ? fall : found.fall;
      is_finite = is_finite || found.is_finite;
    }
  }
  if (fall || !is_finite) {
    throw fall.value_or(failure_at(potential, Fields(potential.field_count(), fallback), fallback));
  }
  return {hint > 0 ? hint : fallback, hint > 0 ? hint : fallback};
}

Dips dips_around(const FreeEnergy& potential, const Fields& centre, double t,
                 const VacuumScales& scales, bool axes_only) {
  Dips dips;
  const double nearest = std::max(std::min(t, scales.least) / 10, scales.least / 300);
  for (const Fields& direction : ray_directions(centre.size(), axes_only)) {
    double before = potential.or_nan(centre, t);
    double here = potential.or_nan(shifted(centre, nearest, direction), t);
    for (double r = nearest; r < 4 * scales.most; r *= ray_ratio) {
      const Fields ahead = shifted(centre, r * ray_ratio, direction);
      const double next = potential.or_nan(ahead, t);
      const bool fell = here < before - 1e-13 * std::abs(here);
      if (fell && std::isnan(next) && here < dips.before_edge) {
        dips.edge = ahead;
        dips.before_edge = here;
      }
      if (fell && !(next < here)) {
        const Fields point = shifted(centre, r, direction);
        const auto is_image = [&](const auto& other) {
          return std::abs(other.second - here) <= 1e-13 * std::abs(here) &&
                 std::ranges::equal(other.first, point,
                                    [](double a, double b) { return std::abs(a) == std::abs(b); });
        };
        if (std::ranges::none_of(dips.points, is_image)) {
          dips.points.emplace_back(point, here);
        }
      }
      before = std::exchange(here, next);
    }
  }
  return dips;
}

}  // namespace wallflow::physics
