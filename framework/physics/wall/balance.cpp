#include "physics/wall/balance.hpp"

#include <algorithm>
#include <cmath>

#include "wallflow/internal/equilibrium.hpp"

namespace wallflow::physics {
namespace {

using Weighed = WallEquations::Weighed;

/// Σ φ_i′ times a term of R_i, at point j.
double along(const Weighed& wall, const std::vector<double>& term, std::size_t j) {
  const std::size_t count = term.size() / wall.plasma.size();
  double sum = 0;
  for (std::size_t n = j * count; n < (j + 1) * count; ++n) {
    sum += term[n] * wall.points.slope[n];
  }
  return sum;
}

/// Σ drag dφ around point j. Differences of φ stay right across the long steps of a tail.
double work_of_drag(const Weighed& wall, std::size_t j) {
  const std::size_t count = wall.drag.size() / wall.plasma.size();
  const double* before = &wall.points.value[(j > 0 ? j - 1 : 0) * count];
  const double* after = &wall.points.value[std::min(j + 1, wall.plasma.size() - 1) * count];
  double sum = 0;
  for (std::size_t i = 0; i < count; ++i) {
    sum += wall.drag[j * count + i] * (after[i] - before[i]) / 2;
  }
  return sum;
}

/// The net pressure is a small difference, and V's kinks are milder in V than in its slope. So this
/// takes ∫ (∂V/∂φ) dφ as ΔV + ∫ s dT: by the trapezoid rule, and Richardson's step.
double pressure_from_forces(const EffectivePotential& potential, const Weighed& wall) {
  const std::vector<Local>& plasma = wall.plasma;
  const auto heat = [&](std::size_t stride) {
    double sum = 0;
    for (std::size_t j = 0; j + 1 < plasma.size(); j += stride) {
      const Local& a = plasma[j];
      const Local& b = plasma[std::min(j + stride, plasma.size() - 1)];
      sum += (a.enthalpy / a.t + b.enthalpy / b.t) / 2 * (b.t - a.t);
    }
    return sum;
  };
  const std::span values(wall.points.value);
  const std::size_t count = potential.field_count();
  double pressure = potential(values.last(count), plasma.back().t) -
                    potential(values.first(count), plasma.front().t) + (4 * heat(1) - heat(2)) / 3;
  for (std::size_t j = 0; j < plasma.size(); ++j) {
    pressure += along(wall, wall.drag, j) * wall.points.dz[j];
  }
  return pressure;
}

/// The fluxes are constant, so Σ R φ′ = w (ln γT)′ + δT³³′ − v δT³⁰′ + Σ drag φ′. This integrates
/// that over w, and the stresses by parts. With no δf it vanishes at v_lte exactly.
void take_from_entropy(const WallEquations& equations, const Weighed& wall, Balance& balance) {
  const Junction& ends = equations.junction();
  const WallPoints& points = wall.points;
  double sum = std::log(ends.t_minus * internal::lorentz_factor(ends.v_minus) /
                        (ends.t_plus * internal::lorentz_factor(ends.v_plus)));
  double inertia = 0;
  double weighted = 0;
  double relieved = 0;
  for (std::size_t j = 0; j < points.z.size(); ++j) {
    const Local& here = wall.plasma[j];
    const Local& a = wall.plasma[j > 0 ? j - 1 : 0];
    const Local& b = wall.plasma[std::min(j + 1, points.z.size() - 1)];
    const auto stress = [&](std::size_t part) {
      return equations.extra().at(part, points.z[j], points.width);
    };
    sum += work_of_drag(wall, j) / here.enthalpy -
           stress(Backreaction::momentum_flux) * (1 / b.enthalpy - 1 / a.enthalpy) / 2 +
           stress(Backreaction::energy_flux) * (b.v / b.enthalpy - a.v / a.enthalpy) / 2;
    relieved += here.relief * std::abs(1 / b.enthalpy - 1 / a.enthalpy) / 2;
    inertia += along(wall, points.slope, j) * points.dz[j];
    weighted += along(wall, points.slope, j) * points.dz[j] / here.enthalpy;
  }
  balance.pressure = sum * inertia / weighted;
  balance.doubt = relieved * inertia / weighted;
}

}  // namespace

Balance balance_of(const WallEquations& equations, const WallPoints& points, bool is_ansatz) {
  const Weighed& wall = equations.weigh(points);
  Balance balance{.miss = std::ranges::max(wall.plasma, {}, &Local::miss).miss};
  if (is_ansatz) {
    balance.pressure = pressure_from_forces(equations.potential(), wall);
  } else {
    take_from_entropy(equations, wall, balance);
  }
  if (!std::isfinite(balance.pressure)) {
    throw Failure("not_finite", "a mass is not finite on the wall");
  }
  double curvatures = 0;
  double slopes = 0;
  for (std::size_t n = 0; n < points.value.size(); ++n) {
    const double dz = points.dz[n / equations.potential().field_count()];
    balance.residual += std::pow(wall.gradient[n] + wall.drag[n] - points.curvature[n], 2) * dz;
    curvatures += points.curvature[n] * points.curvature[n] * dz;
    slopes += points.slope[n] * points.slope[n] * dz;
  }
  balance.residual = std::sqrt(balance.residual / curvatures);
  if (!is_ansatz) {
    // The two forms of the pressure weigh the wall differently, by up to the ratio of enthalpies.
    const auto [least, most] = std::ranges::minmax(wall.plasma, {}, &Local::enthalpy);
    balance.unexplained = balance.residual - 2 * most.enthalpy / least.enthalpy *
                                                 std::abs(balance.pressure) /
                                                 std::sqrt(slopes * curvatures);
  }
  return balance;
}

// Gauss and Newton's method in ln L and the centre, with short steps.
WallShape::Feature nearest_tanh(const WallPoints& points, std::size_t field, double outside,
                                double inside) {
  const std::size_t count = points.value.size() / points.z.size();
  WallShape::Feature fit{points.width, 0};
  for (int iteration = 0; iteration < 200; ++iteration) {
    double aa = 0, ab = 0, bb = 0, ra = 0, rb = 0;  // NOLINT(readability-isolate-declaration)
    for (std::size_t j = 0; j < points.z.size(); ++j) {
      const double x = (points.z[j] - fit.centre) / fit.width;
      const double t = std::tanh(x);
      const double miss =
          2 * (points.value[j * count + field] - outside) / (inside - outside) - 1 - t;
      const double by_centre = -(1 - t * t);
      const double by_width = by_centre * x;
      aa += by_width * by_width * points.dz[j];
      ab += by_width * by_centre * points.dz[j];
      bb += by_centre * by_centre * points.dz[j];
      ra += miss * by_width * points.dz[j];
      rb += miss * by_centre * points.dz[j];
    }
    const double stretch = (ra * bb - rb * ab) / (aa * bb - ab * ab);
    const double shift = (rb * aa - ra * ab) / (aa * bb - ab * ab);
    const double share = 0.7 / std::max(1.0, 2 * std::hypot(stretch, shift));
    if (!(std::hypot(stretch, shift) > 1e-11)) {
      break;
    }
    fit = {fit.width * std::exp(share * stretch), fit.centre + share * shift * fit.width};
  }
  return fit;
}

}  // namespace wallflow::physics
