// Internal: may change in any release.
// Radial functions for a δf that is far from w times a polynomial in √p̄. Some of them replace w by
// another weight: both in their own orthogonality, and in the δf = w R_j on which Γ acts. Γ is then
// not symmetric, but ψ = 1 is still among them, so it conserves what it did of particle number.
#pragma once

#include <cmath>
#include <compare>

#include "wallflow/collisions.hpp"
#include "wallflow/internal/orthonormal.hpp"

namespace wallflow::internal {

inline constexpr int max_heat = 8;

/// How a boson's functions treat small momenta.
enum class Softness {
  plain,
  /// They are polynomials in asinh(p̄/p₀), because a boson's friction comes from every decade of p̄.
  logarithmic,
  /// The weight also stays finite. A contact term, which is an |M|² among four bosons that does not
  /// vanish at s = 0, makes ∫ d³p̄ w σ/p̄ diverge. If it removes soft particles, χ → 0 there.
  finite,
  /// The same with less detail, for rates that are interpolated in a mass that starts at zero.
  broad
};

/// s₀/T² in the factor s²/(s² + s₀²).
inline constexpr double contact_threshold = 0.25;

struct RadialShape {
  /// A fast, heavy wall throws particles to momenta where w is nil, and δf is not. Above zero, the
  /// weight has a tail, tail_weight · exp(−Ē²/tail_energy²).
  int heat = 0;
  Softness softness = Softness::plain;
  /// Contact terms that keep the number of bosons are switched off below `contact_threshold`, as a
  /// thermal mass would do. Left alone, they spread χ over ever more decades of p̄.
  bool screened = false;

  auto operator<=>(const RadialShape&) const = default;
};

/// With the default shape, these are the functions of `RadialBasis`.
struct WALLFLOW_API HeatedBasis {
  static const HeatedBasis& of(Statistics statistics, RadialShape shape);

  /// The variable in which the R_i are polynomials, and its inverse.
  [[nodiscard]] double coordinate(double p) const {
    return soft_scale > 0
               ? std::log(p / soft_scale + std::sqrt(1 + p * p / (soft_scale * soft_scale)))
               : std::sqrt(p);
  }
  [[nodiscard]] double momentum(double x) const {
    return soft_scale > 0 ? soft_scale * std::sinh(x) : x * x;
  }
  /// R_0(p), R_1(p), … up to the size of `values`.
  void evaluate(double p, std::span<double> values) const;
  /// What stands for w at an energy Ē.
  [[nodiscard]] double weight(double energy) const;
  [[nodiscard]] bool reweighted() const { return tail_weight > 0 || cutoff > 0; }
  /// The energy up to which the first `count` functions have any weight in the tail.
  [[nodiscard]] double tail_reach(std::size_t count) const;

  Statistics statistics = Statistics::fermion;
  double tail_weight = 0;
  double tail_energy = 0;
  double soft_scale = 0;              ///< p₀, or zero for √p̄
  double cutoff = 0;                  ///< w is multiplied by Ē²/(Ē² + cutoff²)
  Orthonormal polynomials = {{}, 0};  ///< the R_i, in `coordinate`
};

struct HeatedResolution : Resolution {
  RadialShape shape = {};
};

/// The framework's operator is one of these.
class WALLFLOW_API HeatedCollisions : public Collisions {
 public:
  [[nodiscard]] virtual std::vector<std::shared_ptr<const Rates>> heated_along(
      const Problem& problem, std::span<const double> z,
      const HeatedResolution& resolution) const = 0;
  /// What the bosons of one of the `groups` need for their contact terms.
  [[nodiscard]] virtual RadialShape contact_shape(std::span<const std::size_t> /*group*/) const {
    return {};
  }
  [[nodiscard]] std::vector<std::shared_ptr<const Rates>> along(
      const Problem& problem, std::span<const double> z, const Resolution& resolution) const final;
};

/// The problem's own operator at each z.
WALLFLOW_API std::vector<std::shared_ptr<const Rates>> rates_along(
    const Problem& problem, std::span<const double> z, const HeatedResolution& resolution);

}  // namespace wallflow::internal
