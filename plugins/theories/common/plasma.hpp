// A theory's couplings between single states, and the thermal masses that follow. With D = ∂ − iTA,
//
//   L ⊃ −(Y^a_ij ψ_i ψ_j φ_a + h.c.)/2 − λ_abcd φ_a φ_b φ_c φ_d/24
#pragma once

#include "lagrangian.hpp"

namespace wallflow::theories {

enum class Sort { scalar, fermion, vector };

struct Quartic {
  std::array<std::size_t, 4> states;
  double value;
};

struct Plasma {
  explicit Plasma(const Lagrangian& lagrangian, double screening_factor = 1);

  double screening;                   ///< a factor on the mass² of whatever is exchanged softly
  std::vector<Vertex> gauge, yukawa;  ///< with i and j in both orders
  std::vector<Quartic> quartic;       ///< in all orders
  std::vector<double> debye2;         ///< of each group
  /// Two states whose thermal mass matrix is not diagonal. Only its diagonal is kept.
  std::vector<std::size_t> mixed;

  // For each state:
  std::vector<Sort> sorts;
  std::vector<double> mass2;                  ///< that of a hard particle
  std::vector<std::vector<double>> casimirs;  ///< g² C_R of each group
  std::vector<double> quartic_size;           ///< Σ λ²

  [[nodiscard]] std::size_t size() const { return sorts.size(); }
  [[nodiscard]] double helicities(std::size_t state) const {
    return sorts[state] == Sort::scalar ? 1 : 2;
  }
  /// Whether two states have the same spin, mass and Casimirs.
  [[nodiscard]] bool alike(std::size_t a, std::size_t b) const;
};

}  // namespace wallflow::theories
