#include <cmath>
#include <numbers>

#include "common/mission.hpp"

namespace {

using namespace wallflow;
using std::numbers::pi;

class Lisa final : public detectors::Mission {
  bool is_default() const override { return true; }
  Range band() const override { return {1e-6, 1}; }

  double noise(double f) const override {
    constexpr double hubble = 3.240779e-18;  // 100 km/s/Mpc, in Hz
    const double acceleration = 5.76e-48 * (1 + std::pow(0.4e-3 / f, 2));
    const double strain = 10.0 / 3 * (acceleration / std::pow(2 * pi * f, 4) + 3.6e-41) *
                          (1 + std::pow(f / 25e-3, 2));
    return 4 * pi * pi * f * f * f * strain / (3 * hubble * hubble);
  }
};

}  // namespace

WALLFLOW_PLUGIN(
    Lisa, .name = "lisa",
    .summary =
        "LISA from 1 μHz to 1 Hz, in the convention of arXiv:1910.13125, with no foregrounds",
    .formula =
        "Ω_noise = 4π² f³ S/3H², S = (10/3) [5.76·10⁻⁴⁸ (1 + (0.4 mHz/f)²)/(2πf)⁴ + 3.6·10⁻⁴¹] (1 "
        "+ (f/25 mHz)²)",
    .references = {
        {"Caprini:2019egz", "Caprini, Chiara and others",
         "Detecting gravitational waves from cosmological phase transitions with LISA: an update",
         2020, "1910.13125"}})
