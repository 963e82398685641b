// Both routes diagonalise (Γ + σA)⁻¹ A, which exists even where A and Γ are both singular. Its
// eigenvalues are the θ, and κ = 1 − σθ. The shift σ drops out of every result.
#include "modes.hpp"

#include <lapack.h>

#include <algorithm>
#include <cmath>
#include <optional>
#include <utility>

namespace wallflow::weighted {
namespace {

using internal::Matrix;
using internal::Take;

double largest(const Matrix& matrix) {
  double size = 0;
  for (const double value : matrix.values()) {
    size = std::max(size, std::abs(value));
  }
  return size;
}

Matrix shifted(Matrix gamma, double sigma, const Matrix& a) {
  for (std::size_t n = 0; n < a.values().size(); ++n) {
    gamma.values()[n] += sigma * a.values()[n];
  }
  return gamma;
}

}  // namespace

Modes symmetric_modes(const Matrix& a, const Matrix& gamma) {
  // Γ + σA is positive while σ is below the slowest rate of decay ahead of the wall.
  double sigma = largest(gamma) / largest(a);
  const double smallest = 1e-13 * sigma;
  while (sigma > smallest && !internal::cholesky(shifted(gamma, sigma, a))) {
    sigma /= 4;
  }
  sigma /= 2;
  const std::optional<Matrix> lower = internal::cholesky(shifted(gamma, sigma, a));
  if (!lower) {
    throw Failure("singular", "the moment equations have no solution that decays on both sides");
  }
  Matrix reduced = a;
  internal::solve_lower(*lower, Take::plain, reduced);
  reduced = reduced.transposed();
  internal::solve_lower(*lower, Take::plain, reduced);
  internal::Spectrum spectrum = internal::symmetric_spectrum(std::move(reduced));
  internal::solve_lower(*lower, Take::transposed, spectrum.vectors);

  Modes modes{.from_source = spectrum.vectors.transposed(), .to_q = spectrum.vectors};
  for (std::size_t row = 0; row < a.rows(); ++row) {
    const double theta = spectrum.values[row];
    modes.list.push_back({row, theta, std::max(0.0, 1 - sigma * theta)});
  }
  return modes;
}

Modes general_modes(const Matrix& a, const Matrix& gamma, double v) {
  // Diffusion ahead of the wall decays at a rate ∝ v. A shift of that order keeps it apart from a
  // conserved number's rate of zero.
  const double sigma = v * largest(gamma) / largest(a);
  const Matrix sum = shifted(gamma, sigma, a);
  Matrix reduced = a;
  internal::LU(sum).solve(reduced);

  const auto size = static_cast<lapack_int>(a.rows());
  const lapack_int room = 16 * size;
  std::vector<double> real(a.rows());
  std::vector<double> imaginary(a.rows());
  std::vector<double> work(static_cast<std::size_t>(room));
  Modes modes{.from_source = Matrix::identity(a.rows()), .to_q = Matrix(a.rows(), a.rows())};
  lapack_int info = 0;
  LAPACK_dgeev("N", "V", &size, reduced.data(), &size, real.data(), imaginary.data(), nullptr,
               &size, modes.to_q.data(), &size, work.data(), &room, &info);
  if (info != 0) {
    throw Failure("singular", "the modes of the moment equations were not found");
  }
  internal::LU(sum * modes.to_q).solve(modes.from_source);

  for (std::size_t row = 0; row < a.rows(); row += imaginary[row] != 0 ? 2 : 1) {
    const std::complex<double> theta(real[row], imaginary[row]);
    const std::complex<double> kappa = 1.0 - sigma * theta;
    // Round-off must not turn a conserved number upstream.
    modes.list.push_back({row, theta, std::abs(kappa) < 1e-9 ? 0.0 : kappa});
  }
  return modes;
}

}  // namespace wallflow::weighted
