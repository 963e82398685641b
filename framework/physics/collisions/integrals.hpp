// The integrals of one reaction, without its prefactor N_a/n.
#pragma once

#include <cstddef>
#include <vector>

#include "physics/collisions/exchange.hpp"
#include "wallflow/internal/matrix.hpp"

namespace wallflow::framework {

/// For each ℓ, ∫ dΠ⁴ (2π)⁴ δ⁴ |M|² f f (1 ∓ f)(1 ∓ f) Δψ Δχ. The function R_i of the reaction's
/// species s has the index s · radial + i. Every node of the quadrature adds a Δψ Δχ of real
/// momenta, so symmetry, positivity and conservation hold to round-off at any refinement.
std::vector<internal::Matrix> integrate_weak_form(const Integrand& integrand,
                                                  const Resolution& resolution);

/// For each of the reaction's species, N σ(p̄) at `Rates::loss_momenta`. Zero for the bath.
std::vector<std::vector<double>> integrate_loss(const Integrand& integrand, int refinement);

/// How many momenta `integrate_loss` gives.
std::size_t loss_momentum_count(int refinement);

}  // namespace wallflow::framework
