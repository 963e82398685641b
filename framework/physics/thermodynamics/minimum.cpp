#include "physics/thermodynamics/minimum.hpp"

#include <algorithm>
#include <cmath>
#include <numeric>

#include "physics/thermodynamics/differences.hpp"

namespace wallflow::physics {
namespace {

double inner(const Fields& a, const Fields& b) {
  return std::inner_product(a.begin(), a.end(), b.begin(), 0.0);
}

/// a + factor · b
Fields plus(Fields a, double factor, const Fields& b) {
  std::ranges::transform(a, b, a.begin(), [=](double x, double y) { return x + factor * y; });
  return a;
}

/// An eigenvector of V's Hessian, one step long, and V's differences along it.
struct Mode {
  Fields direction;
  double slope = 0;
  double curvature = 0;
  double twist = 0;    ///< with T²
  bool stiff = false;  ///< the curvature is positive beyond doubt
};

/// Below this, a slope or a curvature may be noise, or the differences' own error.
double doubt_of(const Differences& d) { return 30 * d.noise; }

std::vector<Mode> modes_of(const Differences& d, std::size_t n) {
  internal::Matrix hessian(n, n);
  for (std::size_t i = 0; i < n; ++i) {
    for (std::size_t j = 0; j < n; ++j) {
      hessian(i, j) = d.second(i, j);
    }
  }
  const internal::Spectrum spectrum = internal::symmetric_spectrum(hessian);
  std::vector<Mode> modes;
  for (std::size_t k = 0; k < n; ++k) {
    Mode mode{.direction = Fields(n), .curvature = spectrum.values[k]};
    mode.stiff = mode.curvature > doubt_of(d) + 1e-7 * spectrum.values.back();
    for (std::size_t i = 0; i < n; ++i) {
      const double part = spectrum.vectors(i, k);
      mode.direction[i] = part * d.steps[i];
      mode.slope += part * d.first[i];
      mode.twist += d.first.size() > n ? part * d.second(i, n) : 0;
    }
    modes.push_back(std::move(mode));
  }
  return modes;
}

/// Newton's step, turned downhill where the curvature is negative.
struct Move {
  Fields by;
  double steps = 0;  ///< its length, in steps of the differences
  bool matters = false;
};

Move downhill(const std::vector<Mode>& modes, const Differences& d) {
  Move move{.by = Fields(modes.size())};
  for (const Mode& mode : modes) {
    if (mode.stiff || std::abs(mode.slope) > doubt_of(d)) {
      const double along = -mode.slope / std::max(std::abs(mode.curvature), d.noise);
      move.by = plus(move.by, along, mode.direction);
      move.steps = std::hypot(move.steps, along);
      move.matters = move.matters || (std::abs(along) > 1e-5 && std::abs(mode.slope) > 2 * d.noise);
    }
  }
  return move;
}

/// On a ridge or an inflection there is no slope to follow, but V is lower a little way off.
std::optional<Fields> lower_nearby(const EffectivePotential& potential, const Fields& x, double t,
                                   const std::vector<Mode>& modes, const Differences& d) {
  for (const Mode& mode : modes) {
    const double lean =
        std::copysign(2.0, std::reduce(mode.direction.begin(), mode.direction.end()));
    for (const double along : {lean, -lean}) {
      Fields near = plus(x, along, mode.direction);
      if (!mode.stiff && potential(near, t) < d.value - doubt_of(d)) {
        return near;
      }
    }
  }
  return {};
}

Minimum measured(const EffectivePotential& potential, Fields fields, double t) {
  const std::size_t n = fields.size();
  const Differences d = differences(potential, fields, t, true);
  Minimum minimum{.t = t, .fields = std::move(fields), .drift = Fields(n), .pressure = -d.value};
  const double per_step = 2 / (t * d.steps[n]);  // dq/dT
  double curvature = d.second(n, n);
  for (Mode& mode : modes_of(d, n)) {
    if (mode.stiff) {
      minimum.drift = plus(minimum.drift, -mode.twist / mode.curvature * per_step, mode.direction);
      curvature -= mode.twist * mode.twist / mode.curvature;
      const double off = 3 * d.noise / mode.curvature;  // how far from the true minimum, in steps
      minimum.fields_noise += off * potential.distance(mode.direction, Fields(n));
      minimum.entropy_noise += off * std::abs(mode.twist) * per_step;
      minimum.slope_noise += off * mode.twist * mode.twist / mode.curvature * per_step * per_step;
      continue;
    }
    for (const Fields& other : minimum.flat) {
      mode.direction = plus(mode.direction, -inner(mode.direction, other), other);
    }
    minimum.flat.push_back(
        plus(Fields(n), 1 / std::sqrt(inner(mode.direction, mode.direction)), mode.direction));
  }
  minimum.entropy = -d.first[n] * per_step;
  minimum.entropy_slope = minimum.entropy / t - curvature * per_step * per_step;
  minimum.entropy_noise += d.noise * per_step;
  minimum.slope_noise += 3 * d.noise * per_step * per_step;
  return minimum;
}

/// Moves `moving` along its flat directions toward `fixed`. False if that brings it no nearer.
bool slide(const EffectivePotential& potential, Minimum& moving, const Fields& fixed) {
  const double apart = separation(moving.fields, fixed);
  Fields shift(fixed.size());
  for (const Fields& direction : moving.flat) {
    shift = plus(shift, inner(plus(fixed, -1, moving.fields), direction), direction);
  }
  const double same = 100 * potential.noise(moving.t) + 1e-9 * potential.relief();
  for (double share = 1; share * std::sqrt(inner(shift, shift)) > 1e-5 * apart && share > 1e-3;
       share /= 2) {
    const auto next = descend(potential, plus(moving.fields, share, shift), moving.t, 1e3);
    if (next && std::abs(next->pressure - moving.pressure) < same &&
        separation(next->fields, fixed) < apart) {
      moving = *next;
      return true;
    }
  }
  return false;
}

}  // namespace

std::optional<Minimum> descend(const EffectivePotential& potential, Fields start, double t,
                               double reach) {
  const std::size_t n = start.size();
  const Fields shortest = shortest_steps(potential, t);
  const Fields room = plus(Fields(n), 2.1, shortest);
  potential.keep_in_domain(start, room);
  Fields x = start;
  Fields last_move(n);
  // The longest move allowed, as a distance. It starts short, so as not to leap a barrier.
  double radius = 50 * potential.distance(shortest, Fields(n));
  for (int iteration = 0; iteration < 1000 && potential.distance(x, start) <= reach; ++iteration) {
    const Differences d = differences(potential, x, t, false);
    const std::vector<Mode> modes = modes_of(d, n);
    const Move move = downhill(modes, d);
    const double length = potential.distance(move.by, Fields(n));
    // On a kink of V full moves swing to and fro, and the minimum is where they turn.
    if (inner(move.by, last_move) < 0) {
      radius = std::min(radius, potential.distance(last_move, Fields(n)) / 2);
    }
    double share = move.matters ? std::min(1.0, radius / length) : 1;
    if (!move.matters || (share < 1 && share * move.steps < 1e-4)) {
      if (const std::optional<Fields> lower = lower_nearby(potential, x, t, modes, d)) {
        last_move = Fields(n);
        radius = 2 * potential.distance(*lower, x);
        x = *lower;
        continue;
      }
      x = plus(x, share, move.by);
      for (std::size_t i = 0; i < n; ++i) {
        x[i] = std::abs(x[i]) < 1e-5 * shortest[i] ? 0 : x[i];
      }
      return measured(potential, x, t);
    }
    Fields next;
    for (;; share /= 2) {
      const Fields wanted = next = plus(x, share, move.by);
      potential.keep_in_domain(next, room);
      for (std::size_t i = 0; i < n; ++i) {
        if (next[i] != wanted[i] && next[i] == x[i]) {
          const double limit = 2 * potential.scale(i);
          potential.refuse_field(i, x[i] + std::clamp(move.by[i], -limit, limit));
        }
      }
      // V cannot judge a move shorter than the differences' own step.
      if (share * move.steps < 1 || potential(next, t) < d.value + 3 * d.noise) {
        break;
      }
    }
    last_move = plus(next, -1, x);
    x = std::move(next);
    if (share < 1) {
      radius = std::min(1.5 * share * length, 0.05 * std::max(1.0, potential.distance(x, start)));
    }
  }
  return {};
}

void align(const EffectivePotential& potential, Minimum& a, Minimum& b) {
  for (int round = 0; round < 50; ++round) {
    const bool moved = slide(potential, b, a.fields);
    if (!slide(potential, a, b.fields) && !moved) {
      return;
    }
  }
}

}  // namespace wallflow::physics
