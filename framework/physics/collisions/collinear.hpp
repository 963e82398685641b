// The integrals of one splitting a → b c, without its prefactor N_a. Its weak form is
//
//   ∫ d³p/(2π)³ ∫ dx (dΓ/dx) f_a (1 ∓ f_b)(1 ∓ f_c) Δψ Δχ,    Δχ = χ_a − χ_b − χ_c
//
// for every ℓ alike, since the legs have one direction.
#pragma once

#include <array>
#include <span>
#include <vector>

#include "wallflow/amplitude.hpp"
#include "wallflow/collisions.hpp"
#include "wallflow/internal/matrix.hpp"
#include "wallflow/internal/quadrature.hpp"

namespace wallflow::framework {

struct CollinearLeg {
  Statistics statistics = Statistics::fermion;
  std::size_t species = 0;  ///< the first leg of the same species
  bool perturbed = false;
  bool singular = false;  ///< the rate grows as 1/x where this leg is soft
  bool pinned = false;    ///< its χ must vanish at rest
};

struct Collinear {
  const Splitting* splitting = nullptr;
  std::array<CollinearLeg, 3> legs;
  /// Three soft bosons meet at the rate ∫ dp/p. This ends it as it does a contact term, with p² for
  /// s.
  bool softened = false;
};

/// Nodes in x that crowd toward both ends.
internal::Rule shares(std::size_t count);

/// The function R_i of a leg has the index species · radial + i. The rows are χ's.
internal::Matrix collinear_weak_form(const Collinear& what, const Resolution& resolution);

/// For each leg at each of its own momenta p: the weak form's weight per d³p/(2π)³ dx.
std::array<std::vector<double>, 3> collinear_density(const Collinear& what, double x,
                                                     std::span<const double> momenta);

/// For each leg, the hard part of N σ(p̄) at `Rates::loss_momenta`.
std::vector<std::vector<double>> collinear_loss(const Collinear& what, int refinement);

}  // namespace wallflow::framework
