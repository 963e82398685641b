#include "common/templates.hpp"

namespace {

using namespace wallflow;

class Turbulence final : public WaveSource {
  Parameter<double> fraction{this,
                             "fraction",
                             "the share of the kinetic energy that becomes turbulent",
                             {.fallback = 0.1, .range = {.min = 1e-6, .max = 1}}};

  std::function<double(double)> spectrum(const Percolation& step) const override {
    const double energy = fraction * step.kinetic;  // Ω_s
    const double HR = step.spacing;
    const spectra::DoubleBrokenPowerLaw shape{{3, 1, -8.0 / 3},
                                              {4, 2.15},
                                              std::sqrt(3 * energy) * step.hubble / (4 * HR),
                                              2.2 * step.hubble / HR};
    const double height = 4.37e-3 * step.dilution * energy * energy * HR * HR / shape(shape.f2);
    return [=](double f) { return height * shape(f); };
  }
};

}  // namespace

WALLFLOW_PLUGIN(Turbulence, .name = "turbulence", .summary = "Magnetohydrodynamic turbulence",
                .formula =
                    "h²Ω(f₂) = 4.37·10⁻³ F Ω_s² HR², with Ω_s = fraction × K; f³, f and f^(−8/3), "
                    "with breaks at √(3Ω_s) H₀/(4 HR) and f₂ = 2.2 H₀/HR",
                .references = {spectra::caprini_2024()})
