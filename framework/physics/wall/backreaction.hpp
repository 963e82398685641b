// What δf adds to the fluxes and to the field equations, across the wall.
#pragma once

#include <cmath>
#include <cstddef>
#include <vector>

#include "physics/numerics/gsl.hpp"
#include "wallflow/strategy.hpp"

namespace wallflow::physics {

/// While the shape is adjusted it stretches with the wall and weakens as 1/√L, between a thin
/// wall's constant and a thick one's 1/L. That moves no solution, but without it a wall that
/// friction widens would seem to widen for ever. So it is kept at x = z/L, and its values are
/// multiplied by √L.
class Backreaction {
 public:
  /// Σ N ∫ p_z δf and Σ N ∫ p_z² δf/E, and then N ∫ δf/2E for each perturbed species.
  static constexpr std::size_t energy_flux = 0, momentum_flux = 1, first_condensate = 2;

  /// None: local equilibrium.
  Backreaction() = default;
  /// `values` has each part in turn, at every x.
  Backreaction(std::vector<double> x, std::vector<double> values);
  /// Throws Failure if a moment is not finite.
  static Backreaction of(const Solution& solution, const Problem& problem, std::vector<double> x);

  [[nodiscard]] bool empty() const { return splines_.empty(); }
  [[nodiscard]] double at(std::size_t part, double z, double width) const {
    return empty() ? 0 : splines_[part].value(z / width) / std::sqrt(width);
  }
  [[nodiscard]] const std::vector<double>& values() const { return values_; }
  [[nodiscard]] std::vector<double> resampled(const std::vector<double>& x,
                                              std::size_t parts) const;

  [[nodiscard]] Backreaction scaled(double factor) const;
  /// Switched off smoothly around |x| = reach.
  [[nodiscard]] Backreaction faded(double reach) const;
  /// Averaged with its neighbours beyond four widths.
  [[nodiscard]] Backreaction smoothed_in_tails() const;
  /// With every other point left out.
  [[nodiscard]] Backreaction thinned() const;

 private:
  std::vector<double> x_;
  std::vector<double> values_;
  std::vector<Spline> splines_;
};

}  // namespace wallflow::physics
