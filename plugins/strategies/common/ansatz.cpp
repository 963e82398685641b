#include "ansatz.hpp"

#include <array>
#include <cmath>
#include <numbers>
#include <numeric>
#include <utility>

#include "wallflow/collisions.hpp"
#include "wallflow/internal/equilibrium.hpp"

namespace wallflow::weighted {
namespace {

using internal::Rule;
using std::numbers::pi;

Rule make_massless_rule(Statistics statistics) {
  Rule rule = internal::momentum_rule(120, 132.25);  // out to where w p̄²⁵ has died away
  for (auto& [p, weight] : rule) {
    weight *= internal::response(statistics, p);
  }
  return rule;
}

}  // namespace

const Rule& massless_rule(Statistics statistics) {
  static const Rule fermion = make_massless_rule(Statistics::fermion);
  static const Rule boson = make_massless_rule(Statistics::boson);
  return statistics == Statistics::fermion ? fermion : boson;
}

Rule massive_boson_rule(double mass) {
  // The integrand is 1/p̄ all the way from m to T, and then falls exponentially.
  constexpr double knee = 1;
  Rule rule = internal::gauss_asinh(mass < 1e-3 ? 32 : 16, mass, knee);
  for (const auto& [y, weight] : internal::gauss(32, std::sqrt(knee), std::sqrt(70 + 2 * mass))) {
    rule.push_back({y * y, 2 * y * weight});
  }
  for (auto& [x, weight] : rule) {
    const double energy = std::sqrt(x * x + mass * mass);
    weight *= x * x * internal::response(Statistics::boson, energy) / (4 * pi * pi * energy);
    x = energy;
  }
  return rule;
}

Shape::Shape(Statistics statistics, const std::function<double(double)>& of_momentum,
             std::vector<double> of_angle)
    : radial(Resolution::max_radial), angular(std::move(of_angle)) {
  std::array<double, Resolution::max_radial> basis{};
  for (const auto& [p, weight] : massless_rule(statistics)) {
    values.push_back(of_momentum(p));
    RadialBasis::of(statistics).evaluate(p, basis);
    for (std::size_t i = 0; i < basis.size(); ++i) {
      radial[i] += weight * values.back() * basis[i];
    }
  }
}

std::vector<double> Shape::truncated(std::size_t count) const {
  std::vector<double> series(radial.data(), radial.data() + count);
  if (pinned) {
    std::vector<double> at_rest(count);
    RadialBasis::of(Statistics::boson).evaluate(0, at_rest);
    series[0] -=
        std::inner_product(series.begin(), series.end(), at_rest.begin(), 0.0) / at_rest[0];
  }
  return series;
}

Momentum::Momentum(double mass2, double v, double p_perp, double along_z)
    : energy(std::sqrt(mass2 + p_perp * p_perp + along_z * along_z)),
      p_z(along_z),
      energy_bar(internal::lorentz_factor(v) * (energy - v * p_z)),
      p_z_bar(internal::lorentz_factor(v) * (p_z - v * energy)) {}

}  // namespace wallflow::weighted
