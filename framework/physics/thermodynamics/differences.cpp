#include "physics/thermodynamics/differences.hpp"

#include <algorithm>
#include <array>
#include <cmath>

namespace wallflow::physics {
namespace {

/// Fourth-order differences, from V's rise at −2, −1, 1 and 2 steps.
struct Stencil {
  double step;
  std::array<double, 4> rise;

  [[nodiscard]] double first() const {
    return (8 * (rise[2] - rise[1]) - (rise[3] - rise[0])) / 12;
  }
  [[nodiscard]] double second() const {
    return (16 * (rise[2] + rise[1]) - (rise[3] + rise[0])) / 12;
  }
};

/// The step doubles until the curvature stands well clear of the noise. Where that changes the
/// derivatives by more than noise can, V's shape is showing, and the step before was the best.
template <class Rise>
Stencil fitted_stencil(const Rise& rise, double shortest, double longest, double noise) {
  Stencil now{shortest, {rise(-2 * shortest), rise(-shortest), rise(shortest), rise(2 * shortest)}};
  Stencil before = now;
  while (2 * now.step <= longest && std::abs(now.second()) < 3e6 * noise) {
    Stencil wider{2 * now.step, {0, now.rise[0], now.rise[3], 0}};
    try {
      wider.rise[0] = rise(-2 * wider.step);
      wider.rise[3] = rise(2 * wider.step);
    } catch (const Failure&) {
      break;  // V ends there
    }
    if (std::abs(wider.first() / 2 - now.first()) > 8 * noise ||
        std::abs(wider.second() / 4 - now.second()) > 24 * noise) {
      return before;
    }
    before = now;
    now = wider;
  }
  return now;
}

}  // namespace

Fields shortest_steps(const EffectivePotential& potential, double t) {
  Fields steps(potential.field_count());
  for (std::size_t i = 0; i < steps.size(); ++i) {
    steps[i] = 1e-3 * std::clamp(t, 1e-6 * potential.scale(i), potential.scale(i));
  }
  return steps;
}

Differences differences(const EffectivePotential& potential, const Fields& fields, double t,
                        bool with_t) {
  const std::size_t n = fields.size();
  const std::size_t size = n + (with_t ? 1 : 0);
  Differences d{potential(fields, t), 0, shortest_steps(potential, t), std::vector<double>(size),
                internal::Matrix(size, size)};
  d.noise = std::max(potential.noise(fields, t), 1e-16 * std::abs(d.value));
  d.steps.resize(size, 2e-3);
  std::vector<double> x(n + 1);
  const auto rise = [&](std::size_t i, double a, std::size_t j, double b) {
    std::ranges::copy(fields, x.begin());
    x[n] = 1;
    x[i] += a;
    x[j] += b;
    return potential({x.data(), n}, t * std::sqrt(x[n])) - d.value;
  };
  for (std::size_t i = 0; i < size; ++i) {
    const Stencil stencil = fitted_stencil([&](double a) { return rise(i, a, i, 0); }, d.steps[i],
                                           i < n ? 0.07 * potential.scale(i) : 0.14, d.noise);
    d.steps[i] = stencil.step;
    d.first[i] = stencil.first();
    d.second(i, i) = stencil.second();
    for (std::size_t j = 0; j < i; ++j) {
      const auto twist = [&](double steps) {
        const double a = steps * d.steps[i];
        const double b = steps * d.steps[j];
        return (rise(i, a, j, b) - rise(i, a, j, -b)) - (rise(i, -a, j, b) - rise(i, -a, j, -b));
      };
      d.second(i, j) = d.second(j, i) = (16 * twist(1) - twist(2)) / 48;
    }
  }
  return d;
}

}  // namespace wallflow::physics
