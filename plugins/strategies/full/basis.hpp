// The gain term's basis, B = R_i(p̄) T_ℓ(c), on the nodes of flow paths. Chebyshev's T_ℓ span the
// same functions as Legendre's P_ℓ and cost less. These two loops are most of the solver's time.
#pragma once

#include <span>

#include "levels.hpp"
#include "nodes.hpp"

namespace wallflow::full {

/// A momentum in the plasma's frame.
struct PlasmaMomentum {
  Nodal radial;  ///< `HeatedBasis::coordinate` of p̄/T
  Nodal cosine;  ///< c
};

/// Momenta are handled this many at a time, so spans of them are padded to a multiple.
inline constexpr std::size_t batch = 4;

/// A factor for each momentum, kept as two because other products share them.
struct Factors {
  const Nodal* first;
  const Nodal* second;

  Nodal operator[](std::size_t n) const { return first[n] * second[n]; }
};

/// Coefficients and moments are numbered ℓ · radial + i.
class Basis {
 public:
  Basis(const HeatedBasis& radial, BasisSize size) : radial_(&radial.polynomials), size_(size) {}

  [[nodiscard]] const BasisSize& size() const { return size_; }

  /// values = factors · Σ coefficients B
  void evaluate(std::span<const PlasmaMomentum> momenta, const Nodal* coefficients, Factors factors,
                Nodal* values) const;
  /// moments += Σ factors · values · B
  void project(std::span<const PlasmaMomentum> momenta, Factors factors, const Nodal* values,
               Nodal* moments) const;

  /// The basis that holds all products of two of these functions.
  [[nodiscard]] Basis squared() const;
  /// R_i R_j = Σ_n products[(i · radial + j) · squared radial + n] R_n
  [[nodiscard]] std::vector<double> radial_products() const;

 private:
  const internal::Orthonormal* radial_;
  BasisSize size_;
};

}  // namespace wallflow::full
