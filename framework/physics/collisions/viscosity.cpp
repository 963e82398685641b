#include "physics/collisions/viscosity.hpp"

#include <algorithm>
#include <cmath>
#include <numeric>

#include "base/strings.hpp"
#include "physics/collisions/assembly.hpp"
#include "wallflow/internal/equilibrium.hpp"

namespace wallflow::framework {
namespace {

constexpr RadialShape shear_shape{.softness = Softness::logarithmic};

/// On the first `radial` functions of each species.
double viscosity_on(const std::vector<SpeciesInfo>& species, const Assembly& assembly,
                    const Rates& rates, std::size_t radial) {
  const std::size_t size = species.size() * radial;
  std::vector<double> source(size);
  std::vector<double> values(radial);
  for (std::size_t s = 0; s < species.size(); ++s) {
    const auto& basis = internal::HeatedBasis::of(species[s].statistics, shear_shape);
    for (const auto& [p, weight] : internal::momentum_rule(120, 80)) {
      basis.evaluate(p, values);
      const double taper = assembly.vanishes_at_rest(s) ? basis.taper(p) : 1;
      for (std::size_t i = 0; i < radial; ++i) {
        source[s * radial + i] += species[s].states * weight *
                                  internal::response(species[s].statistics, p) * p * taper *
                                  values[i];
      }
    }
  }
  internal::Matrix gamma(size, size);
  for (std::size_t j = 0; j < size; ++j) {
    for (std::size_t i = 0; i < size; ++i) {
      gamma(i, j) = rates.gamma(2, i / radial, i % radial, j / radial, j % radial);
    }
  }
  std::vector<double> chi = source;
  internal::LU(gamma).solve(chi);
  return std::inner_product(source.begin(), source.end(), chi.begin(), 0.0) / 15;
}

}  // namespace

Estimate shear_viscosity(const std::vector<SpeciesInfo>& species, std::vector<Reaction> reactions,
                         std::vector<Split> splits, double tolerance) {
  const auto cache = make_integral_cache();
  Splittings splittings(species, std::move(splits), reactions.size(), cache);
  const Assembly assembly(species, bind_reactions(std::move(reactions), species),
                          std::move(splittings), Kinematics::massless, cache);
  for (std::size_t s = 0; s < species.size(); ++s) {
    if (std::ranges::none_of(assembly.reactions(), [&](const BoundReaction& bound) {
          return std::ranges::count(bound.species, s) > 0;
        })) {
      throw Failure("needs_collisions",
                    "'" + species[s].label + "' is in no process, so the viscosity is infinite");
    }
  }
  Resolution size{.radial = 10, .angular = 3, .refinement = 0, .shape = shear_shape};
  Estimate eta{viscosity_on(species, assembly, assembly.weak_form(size), size.radial)};
  for (size.refinement = 1; size.refinement <= Resolution::max_refinement; ++size.refinement) {
    const Rates rates = assembly.weak_form(size);
    const double value = viscosity_on(species, assembly, rates, size.radial);
    // Each function can only add to η, and the last three add more than all that would follow.
    const double truncation =
        std::abs(value - viscosity_on(species, assembly, rates, size.radial - 3));
    eta = {value, std::abs(value - eta.value) + truncation};
    if (eta.error <= tolerance * value) {
      return eta;
    }
    size.radial += truncation > tolerance * value / 4 ? 4 : 0;
  }
  throw Failure("tolerance_not_met", "the finest resolution gives η = " + rounded(eta.value) +
                                         " ± " + rounded(eta.error, 2) +
                                         " T³. A larger viscosity.tolerance would accept it");
}

}  // namespace wallflow::framework
