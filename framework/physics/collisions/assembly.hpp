// Adds the reactions' integrals up to the operator that a strategy sees.
#pragma once

#include <array>
#include <map>
#include <mutex>
#include <tuple>

#include "physics/collisions/cache.hpp"
#include "physics/collisions/mass_interpolation.hpp"
#include "physics/collisions/operator.hpp"
#include "physics/collisions/splittings.hpp"
#include "physics/collisions/survey.hpp"

namespace wallflow::framework {

/// A reaction with its legs looked up.
struct BoundReaction {
  Reaction reaction;
  std::size_t index = 0;                    ///< among those given to `make_collisions`
  std::array<std::size_t, 4> species = {};  ///< of each leg: perturbed ones first, then the bath
  Survey survey;

  /// scale · N_a/n
  [[nodiscard]] double prefactor(const std::vector<SpeciesInfo>& all) const;
};

/// Those that act on a perturbed species, surveyed. Throws ReactionError.
std::vector<BoundReaction> bind_reactions(std::vector<Reaction> reactions,
                                          const std::vector<SpeciesInfo>& species);

class Assembly final : public Collisions {
 public:
  Assembly(std::vector<SpeciesInfo> species, std::vector<BoundReaction> reactions,
           Splittings splittings, Kinematics kinematics, std::shared_ptr<IntegralCache> cache);

  [[nodiscard]] Kinematics kinematics() const override { return kinematics_; }
  [[nodiscard]] std::vector<std::vector<std::size_t>> groups() const override;
  [[nodiscard]] std::shared_ptr<const Rates> massless(const Resolution& resolution) const override;
  [[nodiscard]] std::vector<std::shared_ptr<const Rates>> along(
      const Problem& problem, std::span<const double> z,
      const Resolution& resolution) const override;
  [[nodiscard]] std::optional<RadialShape> contact_shape(
      std::span<const std::size_t> group) const override;
  [[nodiscard]] bool splits(std::size_t s) const override { return splittings_.involve(s); }
  [[nodiscard]] bool vanishes_at_rest(std::size_t s) const override { return splittings_.pin(s); }

  /// `massless` without the splittings.
  [[nodiscard]] Rates two_to_two(const Resolution& resolution) const;
  /// The massless Γ_ℓ of just this size, with no loss term. It is not remembered.
  [[nodiscard]] Rates weak_form(const Resolution& resolution) const;

  [[nodiscard]] const Splittings& splittings() const { return splittings_; }
  [[nodiscard]] const std::vector<BoundReaction>& reactions() const { return reactions_; }

 private:
  /// Whether as many perturbed particles go in as come out.
  [[nodiscard]] bool keeps_number(const BoundReaction& bound) const;
  /// |M|² at s = 0 if all four legs are bosons, or else zero.
  [[nodiscard]] double bosonic_contact(const BoundReaction& bound) const;
  /// Whether a `screened` shape applies to it.
  [[nodiscard]] bool screens(const BoundReaction& bound) const;
  [[nodiscard]] Integrand integrand(const BoundReaction& bound, const Masses& masses) const;
  [[nodiscard]] std::shared_ptr<const Integrals> integrals(const BoundReaction& bound,
                                                           const Masses& masses,
                                                           const Resolution& resolution) const;
  [[nodiscard]] Rates empty_rates(const Resolution& resolution) const;
  void add(const BoundReaction& bound, const Integrals& integrals, double form_weight,
           double loss_weight, Rates& rates) const;

  std::vector<SpeciesInfo> species_;
  std::size_t perturbed_;
  std::vector<BoundReaction> reactions_;
  Splittings splittings_;
  Kinematics kinematics_;
  std::shared_ptr<IntegralCache> cache_;

  mutable std::mutex mutex_;
  mutable std::map<std::tuple<std::size_t, std::size_t, int, RadialShape>,
                   std::shared_ptr<const Rates>>
      massless_;
};

}  // namespace wallflow::framework
