#include <algorithm>

#include "common/templates.hpp"

namespace {

using namespace wallflow;

class Sound final : public WaveSource {
  bool is_default() const override { return true; }

  std::function<double(double)> spectrum(const Percolation& step) const override {
    const double K = step.kinetic;
    const double HR = step.spacing;
    const spectra::DoubleBrokenPowerLaw shape{
        {3, 1, -3}, {2, 4}, 0.2 * step.hubble / HR, 0.5 * step.hubble / (HR * step.shell)};
    // The waves last until shocks form, or for a Hubble time.
    const double duration = std::min(1.0, HR / std::sqrt(3 * K / 4));
    const double power = 0.11 * step.dilution * K * K * duration * HR;

    constexpr double dx = 0.1;
    double area = 0;  // ∫ shape dln f
    for (int i = -150; i <= 250; ++i) {
      area += shape(shape.f1 * std::exp(i * dx)) * dx;
    }
    return [=](double f) { return power / area * shape(f); };
  }
};

}  // namespace

WALLFLOW_PLUGIN(Sound, .name = "sound", .summary = "Sound waves in the plasma",
                .formula =
                    "∫ h²Ω dln f = 0.11 F K² min(1, HR/√(3K/4)) HR; f³, f and f⁻³, with breaks at "
                    "0.2 H₀/HR and 0.5 H₀/(HR Δ)",
                .references = {spectra::caprini_2024()})
