// What tells one moment method from another: the functions that it builds δf from, and the weights
// that it integrates the Boltzmann equation against. Momenta are in units of the mean temperature.
#pragma once

#include <functional>
#include <span>
#include <vector>

#include "wallflow/internal/quadrature.hpp"
#include "wallflow/values.hpp"

namespace wallflow::weighted {

/// Nodes p̄ and weights for ⟨x⟩ = ∫ d³p̄/(2π)³ w x, with x isotropic and the particle massless.
const internal::Rule& massless_rule(Statistics statistics);
/// Nodes Ē and weights for ∫ d³p̄/(2π)³ w(Ē) x / 2Ē, with x isotropic, for a boson of mass m > 0.
internal::Rule massive_boson_rule(double mass);

/// A function of p̄ times a function of c, in the plasma's frame.
struct Shape {
  Shape(Statistics statistics, const std::function<double(double)>& of_momentum,
        std::vector<double> of_angle);

  std::vector<double> values;   ///< at the nodes of `massless_rule`
  std::vector<double> radial;   ///< the same function's coefficients in the RadialBasis
  std::vector<double> angular;  ///< coefficients of Y_ℓ = √(2ℓ+1) P_ℓ(c)
  /// Whether it is a boson's that vanishes at p̄ = 0, and must still do so in a series cut short.
  bool pinned = false;

  /// The first `count` of `radial`.
  [[nodiscard]] std::vector<double> truncated(std::size_t count) const;
};

/// A massless wall-frame momentum, or a massive one, with its plasma-frame components.
struct Momentum {
  Momentum(double mass2, double v, double p_perp, double along_z);

  double energy, p_z;
  double energy_bar, p_z_bar;
};

/// δf = w Σ q_j(z) shapes[j], for one species.
class Ansatz {
 public:
  virtual ~Ansatz() = default;

  std::vector<Shape> shapes;
  std::vector<Shape> weights;

  /// A massless boson's ⟨weight/2p̄⟩ and ⟨shape/2p̄⟩ may diverge. Given those, this puts in their
  /// values at the true mass.
  virtual void keep_mass(double mass, std::span<double> of_weights,
                         std::span<double> of_shapes) const = 0;
  /// `mass2` is zero for a fermion, and the true one for a boson.
  [[nodiscard]] virtual double delta_f(std::span<const double> q, double mass2, double v,
                                       double p_perp, double p_z) const = 0;
};

}  // namespace wallflow::weighted
