#include <cmath>
#include <wallflow/waves.hpp>

namespace {

using namespace wallflow;

class Kept final : public WaveSource {
  Parameter<double> efficiency{
      this, "efficiency", "the peak over F K² HR", {.fallback = 0.02, .range = positive}};

  // h²Ω today, against the frequency today in Hz.
  std::function<double(double)> spectrum(const Percolation& step) const override {
    const double peak = efficiency * step.dilution * step.kinetic * step.kinetic * step.spacing;
    const double f_peak = 1.6 * step.hubble / step.spacing;
    return [=](double f) {
      const double x = f / f_peak;
      return peak * x * x * x * std::pow(7 / (4 + 3 * x * x), 3.5);
    };
  }
};

}  // namespace

WALLFLOW_PLUGIN(Kept, .name = "kept_spectrum", .summary = "Sound waves that last for a Hubble time",
                .formula = "h²Ω = efficiency F K² HR x³ [7/(4 + 3x²)]^(7/2), with x = f HR/1.6 H₀")
