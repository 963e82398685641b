// The rate of splitting, in the two limits that have a form of their own.
#include <doctest/doctest.h>

#include <cmath>
#include <numbers>

#include "theories/common/lpm.hpp"
#include "wallflow/internal/quadrature.hpp"

namespace {

using std::numbers::pi;
using wallflow::theories::Kicks;

double integral(const std::array<double, 3>& mass2, const Kicks& kicks, double x, double p) {
  double result = 0;
  wallflow::theories::formation_integral(mass2, {&kicks, 1}, x, {&p, 1}, {&result, 1});
  return result;
}

}  // namespace

TEST_CASE("with no kicks, a vector has its vacuum width into a Weyl pair") {
  const double mass2 = 0.7;
  const double p = 4;
  double width = 0;
  for (const auto& [x, dx] : wallflow::internal::gauss(8, 0, 1)) {
    width += dx / (2 * pi * pi) * (x * x + (1 - x) * (1 - x)) / 2 *
             integral({mass2, 0, 0}, {1, {0, 1e-9, 1e-9}}, x, p);
  }
  CHECK(width / (mass2 / (24 * pi * p)) == doctest::Approx(1).epsilon(2e-4));
}

TEST_CASE("at small momenta a quark radiates as Bethe and Heitler found") {
  const double x = 0.3;
  const double debye = 1.5;
  const double mu = std::sqrt((1 - x) * 1.1 + x * x * 0.4);
  const auto d = [&](double b) {
    return (std::numbers::egamma + std::log(debye * b / 2) + std::cyl_bessel_k(0, debye * b)) /
           (2 * pi);
  };
  double expected = 0;
  for (const auto& [b, db] : wallflow::internal::gauss_asinh(80, 0.01, 20)) {
    const double gamma_3 = (3 * d(b) + 3 * d((1 - x) * b) - d(x * b) / 3) / 2;
    expected += db * b * gamma_3 * std::pow(mu * std::cyl_bessel_k(1, mu * b), 2);
  }
  CHECK(integral({0.4, 1.1, 0.4}, {debye * debye, {4.0 / 3, 3, 4.0 / 3}}, x, 1e-5) / expected ==
        doctest::Approx(1).epsilon(2e-5));
}
