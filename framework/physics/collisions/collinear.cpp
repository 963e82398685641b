#include "physics/collisions/collinear.hpp"

#include <algorithm>
#include <cmath>
#include <numbers>

#include "physics/collisions/integrals.hpp"
#include "physics/collisions/rules.hpp"
#include "wallflow/internal/equilibrium.hpp"

namespace wallflow::framework {
namespace {

/// A function that should vanish at rest and does not gets about this many times a usual rate.
constexpr double penalty = 1e6;

/// f_a (1 ∓ f_b)(1 ∓ f_c)
double occupancies(const Collinear& what, double x, double p) {
  const auto vacancy = [&](std::size_t leg, double k) {
    return what.legs.at(leg).statistics == Statistics::fermion ? 1 / (1 + std::exp(-k))
                                                               : -1 / std::expm1(-k);
  };
  const double softness = what.softened ? RadialShape::contact_threshold / (p * p) : 0;
  return internal::occupation(what.legs[0].statistics, p) / (1 + softness * softness) *
         vacancy(1, x * p) * vacancy(2, (1 - x) * p);
}

}  // namespace

internal::Rule shares(std::size_t count) {
  internal::Rule rule = internal::gauss(count, 0, std::numbers::pi / 2);
  for (auto& [x, weight] : rule) {
    weight *= std::sin(2 * x);
    x = std::sin(x) * std::sin(x);
  }
  return rule;
}

internal::Matrix collinear_weak_form(const Collinear& what, const Resolution& resolution) {
  using internal::Matrix;
  const std::size_t radial = resolution.radial;
  const std::size_t count =
      refined((resolution.shape.heat > 0 ? 20 : 12) + (what.softened ? 10 : 0),
              resolution.refinement) +
      radial;
  const internal::Rule rule =
      internal::momentum_rule(count, std::min(energy_reach(resolution), hottest));
  std::vector<double> momenta(count);
  std::ranges::transform(rule, momenta.begin(), &internal::Node::x);

  // Unless they are tapered, a pinned leg's functions are split into R − R(0) e⁻ᵏ, whose weak form
  // is finite, and the rest.
  std::array<const internal::HeatedBasis*, 3> bases{};
  Matrix at_rest(radial, 3);
  for (std::size_t leg = 0; leg < 3; ++leg) {
    bases.at(leg) = &internal::HeatedBasis::of(what.legs.at(leg).statistics, resolution.shape);
    if (what.legs.at(leg).pinned && bases.at(leg)->taper(0) > 0) {
      bases.at(leg)->evaluate(0, at_rest.column(leg));
    }
  }
  double hard_rate = 0;
  Matrix gamma(3 * radial, 3 * radial);
  std::vector<double> rates(count);
  std::vector<double> values(radial);
  for (const auto& [x, dx] : shares(count)) {
    what.splitting->rate(x, momenta, rates);
    Matrix psi(3 * radial, count);
    Matrix chi(3 * radial, count);
    for (std::size_t n = 0; n < count; ++n) {
      const double weight = dx * rule[n].weight * rates[n] * occupancies(what, x, momenta[n]);
      hard_rate += weight * std::pow(std::expm1(-x * (1 - x) * momenta[n]), 2);
      for (std::size_t leg = 0; leg < 3; ++leg) {
        const CollinearLeg& one = what.legs.at(leg);
        if (!one.perturbed) {
          continue;
        }
        const internal::HeatedBasis& basis = *bases.at(leg);
        const double k = momenta[n] * std::array{1.0, x, 1 - x}.at(leg);
        const double sign = leg == 0 ? 1 : -1;
        const double gain =
            basis.reweighted() ? basis.weight(k) / internal::response(one.statistics, k) : 1;
        const double taper = one.pinned ? basis.taper(k) : 1;
        const double core = std::exp(-k);
        basis.evaluate(k, values);
        for (std::size_t i = 0, row = one.species * radial; i < radial; ++i, ++row) {
          psi(row, n) += sign * (taper * values[i] - core * at_rest(i, leg));
          chi(row, n) += sign * weight * (gain * taper * values[i] - core * at_rest(i, leg));
        }
      }
    }
    add_product(gamma, 1, chi, internal::Take::plain, psi, internal::Take::transposed);
  }
  for (std::size_t leg = 0; leg < 3; ++leg) {
    const std::size_t first = what.legs.at(leg).species * radial;
    for (std::size_t j = 0; j < radial; ++j) {
      for (std::size_t i = 0; i < radial; ++i) {
        gamma(first + i, first + j) += penalty * hard_rate * at_rest(i, leg) * at_rest(j, leg);
      }
    }
  }
  return gamma;
}

std::array<std::vector<double>, 3> collinear_density(const Collinear& what, double x,
                                                     std::span<const double> momenta) {
  const std::array share{1.0, x, 1 - x};
  // A parent this far above the leg is not in the plasma.
  const auto counts = [&](std::size_t leg, double p) {
    return what.legs.at(leg).perturbed && p / share.at(leg) < p + 45;
  };
  std::vector<double> parents;
  for (std::size_t leg = 0; leg < 3; ++leg) {
    for (const double p : momenta) {
      parents.insert(parents.end(), counts(leg, p) ? 1 : 0, p / share.at(leg));
    }
  }
  std::vector<double> rates(parents.size());
  if (!parents.empty()) {
    what.splitting->rate(x, parents, rates);
  }
  std::array<std::vector<double>, 3> density;
  for (std::size_t leg = 0, n = 0; leg < 3; ++leg) {
    for (const double p : momenta) {
      density.at(leg).push_back(0);
      if (counts(leg, p)) {
        density.at(leg).back() =
            rates[n] * occupancies(what, x, parents[n]) / std::pow(share.at(leg), 3);
        ++n;
      }
    }
  }
  return density;
}

std::vector<std::vector<double>> collinear_loss(const Collinear& what, int refinement) {
  // Γ has the whole term, so any σ gives the same limit, and this one is chosen to reach it soon.
  // A boson below `hard` barely moves its emitter, and a rate that grew on below `slow` would put
  // its weight where a solver has few nodes. A pinned leg's tapered functions make up for its 1/p².
  constexpr double hard = 2;
  constexpr double slow = 0.2;
  const std::vector<double> momenta = Rates::loss_momenta(loss_momentum_count(refinement));
  std::vector<double> raised(momenta.size());
  std::ranges::transform(momenta, raised.begin(), [&](double p) { return std::hypot(p, slow); });
  std::vector<std::vector<double>> loss(3, std::vector<double>(momenta.size()));
  for (const auto& [x, dx] : shares(20)) {
    const std::array share{1.0, x, 1 - x};
    const auto density = collinear_density(what, x, raised);
    for (std::size_t leg = 0; leg < 3; ++leg) {
      for (std::size_t n = 0; n < momenta.size(); ++n) {
        double rate =
            dx * density.at(leg)[n] / internal::response(what.legs.at(leg).statistics, raised[n]);
        for (std::size_t other = 1; other < 3; ++other) {
          const double k = raised[n] * share.at(other) / share.at(leg);
          rate *= other != leg && what.legs.at(other).singular ? k * k / (k * k + hard * hard) : 1;
        }
        rate *= what.legs.at(leg).singular ? std::pow(raised[n] / momenta[n], 2) : 1;
        loss[leg][n] += momenta[n] * rate;
      }
    }
  }
  return loss;
}

}  // namespace wallflow::framework
