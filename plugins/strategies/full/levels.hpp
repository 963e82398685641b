// The solver's resolution. Each direction is refined on its own, so each has its own error.
#pragma once

#include <algorithm>
#include <array>
#include <cmath>
#include <cstddef>

#include "wallflow/internal/heat.hpp"

namespace wallflow::full {

using internal::HeatedBasis;

/// The size of the basis in which the gain term is expanded. Zero without collisions.
struct BasisSize {
  std::size_t radial = 0;
  std::size_t angular = 0;

  [[nodiscard]] std::size_t count() const { return radial * angular; }
};

/// Each starts at 0. Only a rough trial goes below that.
struct Levels {
  int collisions = 0;  ///< the operator's quadrature
  int space = 0;       ///< the elements in z
  int paths = 0;       ///< the flow paths
  int radial = 0;      ///< the gain term's basis in p̄
  int angular = 0;     ///< and in c

  // These are chosen once, and not refined.
  RadialShape shape = {};  ///< of the radial basis
  bool peaked = false;     ///< whether the collisions' forward peak is taken out of σ
  bool stiff = false;      ///< whether Γ has rates far above the loss rate, as splitting gives it
  /// The basis is polynomial in the c of a frame that magnifies angles around c = −1 this much.
  double zoom = 1;

  [[nodiscard]] BasisSize basis_size() const {
    constexpr std::array<std::size_t, 7> radials{4, 5, 7, 10, 14, 18, 24};
    constexpr std::array<std::size_t, 9> angulars{5, 7, 9, 12, 15, 22, 30, 40, 54};
    return {radials.at(radial + 1), angulars.at(angular + 1)};
  }
  /// That frame's speed β, so that c′ = (c + β)/(1 + βc).
  [[nodiscard]] double aberration() const { return (zoom * zoom - 1) / (zoom * zoom + 1); }
  /// How many of the operator's ℓ act on the basis.
  [[nodiscard]] std::size_t harmonics() const {
    return std::min<std::size_t>(
        static_cast<std::size_t>(zoom * static_cast<double>(basis_size().angular)), 100);
  }
  /// The one on which the forward peak is measured. It stands for all beyond those.
  [[nodiscard]] std::size_t typical_harmonic() const { return harmonics() * 5 / 4; }
  [[nodiscard]] Resolution resolution() const {
    // A zoom soon needs many, and asking for them at once spares a second integration.
    const std::size_t count = peaked ? typical_harmonic() + 1 : harmonics();
    return {basis_size().radial,
            zoom > 1 && collisions > 0 ? std::max<std::size_t>(count, 64) : count, collisions,
            shape};
  }
};

inline constexpr Levels rough_levels{0, -1, -2, -1, -1};
inline constexpr Levels finest_levels{4, 5, 6, 5, 7};

/// Thrown in place of taking more than about a gigabyte for one species' paths or Gram factors.
struct TooLarge : Failure {
  TooLarge()
      : Failure("rough_wall", "the wall has more structure than the solver can hold in memory") {}
};
inline constexpr std::size_t most_bytes = std::size_t{1} << 30;

/// What a relative tolerance is taken of: the friction, unless F(z) all but cancels in it.
/// `gross` is ∫ |F| dz.
inline double friction_scale(double friction, double gross) {
  return std::max(std::abs(friction), gross / 10);
}

}  // namespace wallflow::full
