// A recipe's splittings: checked, integrated and added to the operator.
#pragma once

#include "physics/collisions/cache.hpp"
#include "physics/collisions/collinear.hpp"
#include "physics/collisions/operator.hpp"

namespace wallflow::framework {

class Splittings {
 public:
  struct Bound {
    Split split;
    std::size_t index = 0;  ///< for a ReactionError
    std::array<std::size_t, 3> species = {};
    std::array<bool, 3> singular = {};
  };
  struct Integrated {
    std::shared_ptr<const Integrals> weak_form, loss;
  };
  /// E·C of one species at momenta p_n is Σ weights[s](r, n) χ_s(ratios[r] p_n), along one line.
  struct StrongForm {
    std::vector<double> ratios;
    std::vector<internal::Matrix> weights;
  };

  /// Drops those with no perturbed leg. Throws ReactionError, counting from `first_index`, for a
  /// rate that is negative or not finite, or whose weak form diverges.
  Splittings(std::vector<SpeciesInfo> species, std::vector<Split> splits, std::size_t first_index,
             std::shared_ptr<IntegralCache> cache);

  [[nodiscard]] const std::vector<Bound>& list() const { return list_; }
  [[nodiscard]] bool involve(std::size_t species) const;
  /// Whether they force a perturbed species' χ to vanish at rest.
  [[nodiscard]] bool pin(std::size_t species) const;
  [[nodiscard]] bool pin_any() const;

  /// Only `on_wall` is there a loss term, and a threshold for three soft bosons.
  [[nodiscard]] std::vector<Integrated> integrate(const Resolution& resolution, bool on_wall) const;
  /// With `masses`, one for each species, a splitting is thinned as its rarest perturbed leg is.
  void add(const std::vector<Integrated>& integrals, std::span<const double> masses,
           Rates& rates) const;
  [[nodiscard]] StrongForm strong_form(std::size_t species, std::span<const double> momenta,
                                       std::size_t nodes) const;

 private:
  [[nodiscard]] Collinear integrand(const Bound& bound) const;
  [[nodiscard]] double prefactor(const Bound& bound) const;

  std::vector<SpeciesInfo> species_;
  std::vector<Bound> list_;
  std::shared_ptr<IntegralCache> cache_;
};

}  // namespace wallflow::framework
