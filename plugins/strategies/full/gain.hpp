// The gain term, as a projection that conserves exactly what the collisions conserve.
//
// Let e be the basis made orthonormal under ρ = ν w, and u = ∫ ρ e χ the moments of δf = w χ. The
// gain is then σ w e·(1 − Γ) u, with Γ the weak form on e. The basis is made orthonormal twice:
// exactly, to find Γ, and on the paths' own nodes, to take and to spread the moments. So loss and
// gain cancel to round-off on a conserved mode, however thick the elements or coarse the paths.
#pragma once

#include "gram_factor.hpp"
#include "transport.hpp"

namespace wallflow::full {

/// The Cholesky factor of the Gram matrix of B times the nodes' cubics, on each element's paths.
using GramFactors = std::vector<std::shared_ptr<const GramFactor>>;
GramFactors gram_factors(const Transport& transport, const Basis& basis);

/// For each ℓ, Γ_ℓ on the exactly orthonormal basis of all coupled species. Its eigenvalues are
/// relaxation rates in units of ν. It is stored transposed.
using Relaxation = std::vector<internal::Matrix>;

/// m/T of the species at z, or zero under massless kinematics.
std::vector<double> collision_masses(const Problem& problem, std::span<const std::size_t> species,
                                     double z);

Relaxation relaxation(const Problem& problem, std::span<const std::size_t> species,
                      std::span<const double> masses, const Rates& rates, BasisSize size,
                      RadialShape shape);

/// Column a: the orthonormal polynomial of degree a in the basis' c′, in the Y_ℓ(c) of the plasma.
internal::Matrix zoomed_harmonics(const Levels& levels);

/// At weak coupling or high momentum most collisions turn a particle by less than the basis
/// resolves, and a truncated series rings on that forward peak. So such collisions are taken out of
/// loss and gain alike: σ is scaled down to the rate at which the harmonic `l` decays (Wiscombe's
/// δ-M method). Γ is unchanged, and σ returns to the true one as `l` grows.
Rates without_forward_peak(const Problem& problem, std::span<const std::size_t> species,
                           std::span<const double> masses, Rates rates, std::size_t l,
                           RadialShape shape);

}  // namespace wallflow::full
