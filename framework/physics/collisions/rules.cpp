#include "physics/collisions/rules.hpp"

#include <algorithm>
#include <cmath>

namespace wallflow::framework {
namespace {

using internal::Rule;
using std::numbers::pi;

/// Zero unless some boson has logarithmic functions.
double soft_scale(const Resolution& resolution) {
  return internal::HeatedBasis::of(Statistics::boson, resolution.shape).soft_scale;
}

bool has_terms_across(const Exchange& exchange) {
  const auto& [a, b, c, d] = exchange.legs;
  return (a.perturbed || c.perturbed) && (b.perturbed || d.perturbed);
}

}  // namespace

double energy_reach(const Resolution& resolution) {
  const internal::HeatedBasis& basis =
      internal::HeatedBasis::of(Statistics::fermion, resolution.shape);
  const std::size_t margin =
      resolution.radial + 2 * static_cast<std::size_t>(resolution.refinement);
  return std::max(20 + static_cast<double>(margin), basis.tail_reach(margin));
}

std::vector<std::vector<Transfer>> transfers(const Exchange& exchange,
                                             const Resolution& resolution) {
  const auto& [a, b, c, d] = exchange.legs;
  const double masses = a.mass + b.mass + c.mass + d.mass;
  const auto degree = static_cast<double>(resolution.radial);
  const double reach = energy_reach(resolution) + masses;
  const double soft = soft_scale(resolution);
  const double scale = soft > 0 ? std::min(exchange.screening, 4 * soft) : exchange.screening;
  const double decades = std::asinh(reach / scale);
  const Rule momenta = internal::gauss_asinh(
      refined(2 * decades + 0.5 * degree, resolution.refinement), scale, reach);
  // A P_ℓ between the two vertices turns twice as fast as θ, and must not alias.
  const double angle_count = masses > 0 || resolution.shape.heat > 0 ? 20
                             : has_terms_across(exchange)            ? 17
                                                                     : 12;
  const Rule angles = internal::gauss(refined(angle_count, resolution.refinement), 0, pi);
  const Rule timelike = internal::gauss(refined(6, resolution.refinement), 0, pi);
  const double largest_t = exchange.largest_t();

  std::vector<std::vector<Transfer>> rings;
  for (const auto& [q, dq] : momenta) {
    auto& ring = rings.emplace_back();
    // ω = q cos θ crowds toward the light cone, where t meets the screening mass.
    for (const auto& [theta, weight] : angles) {
      const double across = q * std::sin(theta);
      ring.push_back({q * std::cos(theta), q, -across * across, dq * weight * across});
    }
    for (const auto& [theta, weight] : largest_t > 0 ? timelike : Rule{}) {
      const double t = largest_t * (1 - std::cos(theta)) / 2;
      const double omega = std::sqrt(q * q + t);
      const double dt = largest_t * std::sin(theta) * weight / 2;
      ring.push_back({c.mass > a.mass ? omega : -omega, q, t, dq * dt / (2 * omega)});
    }
  }
  return rings;
}

Rule energy_rule(const Leg& in, const Leg& out, const Resolution& resolution) {
  const auto even = [](std::size_t count) { return count + count % 2; };
  const bool boson = in.statistics == Statistics::boson || out.statistics == Statistics::boson;
  const double soft = boson ? soft_scale(resolution) * 0.1 : 0;
  if (!in.perturbed && !out.perturbed) {
    return thermal_rule(even(refined((boson ? 7 : 5), resolution.refinement)), soft);
  }
  // Fewer nodes than radial functions would leave some of those undamped.
  if (resolution.shape.heat == 0) {
    return thermal_rule(
        even(resolution.radial - 10 + refined(9, resolution.refinement) + (soft > 0 ? 2 : 0)),
        soft);
  }
  Rule rule = internal::gauss_asinh(even(resolution.radial + refined(10, resolution.refinement)),
                                    soft > 0 ? 1 : 4,
                                    std::sqrt(std::min(energy_reach(resolution), hottest)));
  for (auto& [x, weight] : rule) {
    weight *= 2 * x * std::exp(-x * x);
    x *= x;
  }
  return rule;
}

std::size_t azimuth_count(const Exchange& exchange, const Resolution& resolution) {
  return refined(5, resolution.refinement) +
         (has_terms_across(exchange) ? angular_across(resolution) / 2 + 1 : 0);
}

std::size_t angular_across(const Resolution& resolution) {
  return std::min(resolution.angular, refined(7, resolution.refinement));
}

}  // namespace wallflow::framework
