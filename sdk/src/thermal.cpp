// The thermal functions to about 10⁻¹⁴, since a sound speed takes their second derivative.
#include "wallflow/thermal.hpp"

#include <gsl/gsl_sf_zeta.h>

#include <array>
#include <cmath>
#include <limits>
#include <numbers>
#include <vector>

#include "wallflow/internal/equilibrium.hpp"
#include "wallflow/internal/gsl.hpp"
#include "wallflow/internal/quadrature.hpp"

namespace wallflow {
namespace {

using std::numbers::pi;

constexpr double not_a_number = std::numeric_limits<double>::quiet_NaN();

double real_three_halves(double x) { return x > 0 ? x * std::sqrt(x) : 0; }

/// The expansion in y. Beyond its y² terms it is a sum over the Matsubara frequencies ω > 0 of
/// −(π/3) (ω² + y)^{3/2}, less the same terms. The lowest `exact_modes` are summed as they stand
/// and the rest as a power series, which is used out to a quarter of its radius.
class LightSeries {
 public:
  LightSeries(Statistics statistics, int exact_modes)
      : boson_(statistics == Statistics::boson), exact_modes_(exact_modes) {
    const internal::QuietGsl quiet;
    const double first = frequency(exact_modes) / (2 * pi);
    double binomial = 3.0 / 8;
    for (std::size_t i = 0; i < coefficients_.size(); ++i) {
      const double l = static_cast<double>(i) + 3;
      binomial *= (2.5 - l) / l;
      gsl_sf_result zeta;
      const bool known = gsl_sf_hzeta_e(2 * l - 3, first, &zeta) == 0;
      coefficients_[i] = known ? binomial * zeta.val * std::pow(2 * pi, 3 - 2 * l) : not_a_number;
    }
  }

  [[nodiscard]] double reach() const { return std::pow(frequency(exact_modes_), 2) / 4; }

  double operator()(double y) const {
    double modes = 0;
    for (std::size_t i = coefficients_.size(); i > 0; i -= 2) {
      modes = modes * (y * y) + (coefficients_[i - 1] * y + coefficients_[i - 2]);
    }
    modes *= y * y * y;
    for (int n = 0; n < exact_modes_; ++n) {
      const double omega = frequency(n);
      modes += real_three_halves(omega * omega + y) - omega * (omega * omega + 1.5 * y) -
               3 * y * y / (8 * omega);
    }
    const double a = (boson_ ? 16 : 1) * pi * pi * std::exp(1.5 - 2 * std::numbers::egamma);
    const double logarithm = y * y > 0 ? -y * y / 32 * std::log(std::abs(y) / a) : 0;
    const double leading =
        boson_ ? -pi * pi * pi * pi / 45 + pi * pi * y / 12 - pi / 6 * real_three_halves(y)
               : 7 * pi * pi * pi * pi / 360 - pi * pi * y / 24;
    return leading + logarithm - pi / 3 * modes;
  }

 private:
  [[nodiscard]] double frequency(int n) const { return (2 * n + (boson_ ? 2 : 1)) * pi; }

  bool boson_;
  int exact_modes_;
  std::array<double, 20> coefficients_{};  ///< of y³, y⁴, …
};

/// For m = √y between two masses: J eᵐ/m^{3/2}, which varies little, as a Chebyshev series in 1/m.
/// gsl_cheb is no faster, and its other rounding moves the singlet's v_w in the eighth digit.
class HeavyFit {
 public:
  HeavyFit(Statistics statistics, double lightest, double heaviest)
      : middle_((1 / lightest + 1 / heaviest) / 2), half_(1 / lightest - middle_) {
    const double sign = internal::sign_of(statistics);
    const internal::Rule rule = internal::gauss(96, 0, 7);
    for (std::size_t k = 0; k < terms; ++k) {
      const double angle = pi * (static_cast<double>(k) + 0.5) / terms;
      const double m = 1 / (middle_ + half_ * std::cos(angle));
      double value = 0;
      for (const auto& [r, weight] : rule) {  // the energy is m + r²
        const double energy = m + r * r;
        value += weight * 2 * r * r * energy * std::sqrt(energy + m) *
                 std::log1p(sign * std::exp(-energy));
      }
      value *= std::exp(m) / (m * std::sqrt(m));
      for (std::size_t j = 0; j < terms; ++j) {
        coefficients_[j] += 2 * value * std::cos(static_cast<double>(j) * angle) / terms;
      }
    }
  }

  double operator()(double m) const {
    const double x = (1 / m - middle_) / half_;
    double current = 0;
    double previous = 0;
    for (std::size_t j = terms - 1; j > 0; --j) {
      const double next = 2 * x * current + (coefficients_[j] - previous);
      previous = current;
      current = next;
    }
    return (x * current - previous + coefficients_[0] / 2) * m * std::sqrt(m) * std::exp(-m);
  }

 private:
  static constexpr std::size_t terms = 22;
  double middle_;
  double half_;
  std::array<double, terms> coefficients_{};
};

class ThermalFunction {
 public:
  explicit ThermalFunction(Statistics statistics)
      : statistics_(statistics),
        light_(statistics, 0),
        fits_{HeavyFit(statistics, 1.5, 4), HeavyFit(statistics, 4, 12),
              HeavyFit(statistics, 12, heaviest)} {
    for (int modes = 1; modes <= 16; ++modes) {
      tachyonic_.emplace_back(statistics, modes);
    }
  }

  double operator()(double y) const {
    if (std::abs(y) <= light_.reach()) {
      return light_(y);
    }
    if (y > 0) {
      const double m = std::sqrt(y);
      return m > heaviest ? 0 : fits_[m < 4 ? 0 : m < 12 ? 1 : 2](m);
    }
    constexpr double most_tachyonic = -1e6;
    if (!(y > most_tachyonic)) {
      return not_a_number;
    }
    const auto modes = static_cast<std::size_t>(std::sqrt(-y) / pi);
    return modes < tachyonic_.size() ? tachyonic_[modes](y)
                                     : LightSeries(statistics_, static_cast<int>(modes) + 1)(y);
  }

 private:
  static constexpr double heaviest = 600;
  Statistics statistics_;
  LightSeries light_;
  std::array<HeavyFit, 3> fits_;
  std::vector<LightSeries> tachyonic_;  ///< by exact modes, since each is dear to set up
};

}  // namespace

double j_boson(double y) {
  static const ThermalFunction j(Statistics::boson);
  return j(y);
}

double j_fermion(double y) {
  static const ThermalFunction j(Statistics::fermion);
  return j(y);
}

double thermal_potential(Statistics statistics, double mass2, double temperature) {
  const double t2 = temperature * temperature;
  const double j = statistics == Statistics::boson ? j_boson(mass2 / t2) : -j_fermion(mass2 / t2);
  return t2 * t2 * j / (2 * pi * pi);
}

double vacuum_potential(Statistics statistics, double mass2, double scale, double c) {
  if (mass2 * mass2 == 0) {
    return 0;
  }
  return -internal::sign_of(statistics) * mass2 * mass2 *
         (std::log(std::abs(mass2) / (scale * scale)) - c) / (64 * pi * pi);
}

}  // namespace wallflow
