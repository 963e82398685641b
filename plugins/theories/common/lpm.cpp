// With κ² for the square bracket, r = (1 + B F′/F)/B² obeys dr/d ln B = κ² − B² r². That stays
// smooth where F oscillates, and the integral is Im r(0)/(2x(1 − x)p), by the flux of F.
#include "lpm.hpp"

#include <gsl/gsl_sf_bessel.h>

#include <algorithm>
#include <cmath>
#include <complex>
#include <numbers>

#include "wallflow/internal/tuned.hpp"

namespace wallflow::theories {
namespace {

/// γ_E + ln(z/2) + K₀(z). For small z its terms cancel, so it is summed as a series.
double dipole(double z) {
  const double logarithm = std::numbers::egamma + std::log(z / 2);
  if (z > 2) {
    return logarithm + (z < 30 ? gsl_sf_bessel_K0(z) : 0);
  }
  double sum = 0;
  double term = 1;
  double harmonic = 0;
  for (int k = 1; term > 1e-11 * z * z; ++k) {
    const double inverse = 1.0 / k;
    term *= z * z / 4 * inverse * inverse;
    harmonic += inverse;
    sum += term * (harmonic - logarithm);
  }
  return sum;
}

double gamma_3(std::span<const Kicks> groups, double x, double b) {
  double sum = 0;
  for (const auto& [debye2, casimirs] : groups) {
    const auto [c_a, c_b, c_c] = casimirs;
    const double z = std::sqrt(debye2) * b;
    for (const auto& [factor, share] :
         {std::pair{c_b + c_c - c_a, 1.0}, {c_a + c_b - c_c, 1 - x}, {c_a + c_c - c_b, x}}) {
      sum += std::abs(factor) > 1e-10 * (c_a + c_b) ? factor * dipole(share * z) : 0;
    }
  }
  return sum / (4 * std::numbers::pi);
}

}  // namespace

void formation_integral(const std::array<double, 3>& mass2, std::span<const Kicks> groups, double x,
                        std::span<const double> p, std::span<double> result) {
  constexpr double step = 0.1;  // in ln B
  constexpr double far = 8;     // |κ| B, from which on F is a plain wave
  const double mu2 = (1 - x) * mass2[1] + x * mass2[2] - x * (1 - x) * mass2[0];
  const double phase = 2 * x * (1 - x);
  double scale2 = std::abs(mu2);
  for (const auto& [debye2, casimirs] : groups) {
    scale2 = std::max({scale2, debye2, phase * std::ranges::max(p) * std::ranges::max(casimirs)});
  }

  // B² and Γ₃ at every half step, out to where the slowest of the momenta is far.
  std::vector<double> b2;
  std::vector<double> gamma;
  const auto is_far = [&](double momentum, std::size_t n) {
    const double damping = phase * momentum * gamma[n];
    return (mu2 * mu2 + damping * damping) * b2[n] * b2[n] > far * far * far * far;
  };
  const double slowest = std::ranges::min(p);
  for (double b = 1e-3 / std::sqrt(scale2);
       b2.size() % 2 == 0 || (!is_far(slowest, b2.size() - 1) && b2.size() < 4000);
       b *= std::exp(step / 2)) {
    b2.push_back(b * b);
    gamma.push_back(gamma_3(groups, x, b));
  }

  std::vector<double> start(p.size());
  std::vector<double> real(p.size());
  std::vector<double> imaginary(p.size());
  for (std::size_t i = 0; i < p.size(); ++i) {
    std::size_t n = b2.size() - 1;
    while (n > 2 && is_far(p[i], n - 2)) {
      n -= 2;
    }
    // The outgoing K₁(κB), and the first correction for κ's own change.
    const std::complex<double> kappa2(mu2, -phase * p[i] * gamma[n]);
    const std::complex<double> w = std::sqrt(kappa2 * b2[n]);
    const std::complex<double> drift =
        std::complex(0.0, -phase * p[i] * (gamma[n] - gamma[n - 1]) / (2 * step)) / kappa2;
    const std::complex<double> r = (0.5 - w - drift - 0.375 / w * (1.0 - 1.0 / w)) / b2[n];
    start[i] = static_cast<double>(n);
    real[i] = r.real();
    imaginary[i] = r.imag();
  }
  // Runge and Kutta's classic rule, inward, for all momenta at once.
  internal::tuned([&] {
    for (std::size_t n = b2.size() - 1; n > 0; n -= 2) {
      const auto place = static_cast<double>(n);
#pragma omp simd
      for (std::size_t i = 0; i < p.size(); ++i) {
        const double h = place <= start[i] ? -step : 0;
        double slope_re = 0;
        double slope_im = 0;
        double sum_re = 0;
        double sum_im = 0;
#pragma GCC unroll 4
        for (std::size_t stage = 0; stage < 4; ++stage) {
          const std::size_t half_steps = (stage + 1) / 2;
          const double re = real[i] + h / 2 * static_cast<double>(half_steps) * slope_re;
          const double im = imaginary[i] + h / 2 * static_cast<double>(half_steps) * slope_im;
          slope_re = mu2 - b2[n - half_steps] * (re * re - im * im);
          slope_im = -phase * p[i] * gamma[n - half_steps] - 2 * b2[n - half_steps] * re * im;
          sum_re += half_steps == 1 ? 2 * slope_re : slope_re;
          sum_im += half_steps == 1 ? 2 * slope_im : slope_im;
        }
        real[i] += h / 6 * sum_re;
        imaginary[i] += h / 6 * sum_im;
      }
    }
  });
  for (std::size_t i = 0; i < p.size(); ++i) {
    result[i] = imaginary[i] / (phase * p[i]);
  }
}

}  // namespace wallflow::theories
