// The modes of A q′ + Γ q = S. Each obeys θ y′ + κ y = s, so that neither a singular A (θ = 0) nor
// a conserved number (κ = 0) is a special case.
#pragma once

#include <complex>
#include <cstddef>
#include <vector>

#include "wallflow/internal/matrix.hpp"

namespace wallflow::weighted {

struct Mode {
  /// Its row of y. A complex mode stands for its conjugate too, and is y[row] − i y[row + 1].
  std::size_t row = 0;
  std::complex<double> theta, kappa;

  [[nodiscard]] bool is_complex() const { return theta.imag() != 0; }
  /// Whether it is carried into the bubble, and so vanishes at z = −∞.
  [[nodiscard]] bool downstream() const {
    return kappa == 0.0 || (kappa * std::conj(theta)).real() > 0;
  }
};

struct Modes {
  std::vector<Mode> list;
  internal::Matrix from_source;  ///< s = from_source · S
  internal::Matrix to_q;         ///< q = to_q · y
};

/// For symmetric A and Γ, with Γ non-negative and A positive on its null space.
Modes symmetric_modes(const internal::Matrix& a, const internal::Matrix& gamma);
/// For any A and Γ, at the speed v.
Modes general_modes(const internal::Matrix& a, const internal::Matrix& gamma, double v);

}  // namespace wallflow::weighted
