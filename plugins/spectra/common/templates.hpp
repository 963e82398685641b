// What the templates of the LISA Cosmology Working Group share.
#pragma once

#include <array>
#include <cmath>

#include "wallflow/waves.hpp"

namespace wallflow::spectra {

/// f^n₁ below f₁, f^n₂ between the breaks and f^n₃ above f₂.
struct DoubleBrokenPowerLaw {
  std::array<double, 3> n;
  std::array<double, 2> a;  ///< how sharp each break is
  double f1, f2;

  double operator()(double f) const {
    return std::pow(f / f1, n[0]) * std::pow(1 + std::pow(f / f1, a[0]), (n[1] - n[0]) / a[0]) *
           std::pow(1 + std::pow(f / f2, a[1]), (n[2] - n[1]) / a[1]);
  }
};

inline Reference caprini_2024() {
  return {"Caprini:2024hue", "Caprini, Chiara and others",
          "Gravitational waves from first-order phase transitions in LISA: reconstruction pipeline "
          "and physics interpretation",
          2024, "2403.03723"};
}

}  // namespace wallflow::spectra
