#include "common/templates.hpp"

namespace {

using namespace wallflow;

class BubbleCollisions final : public WaveSource {
  std::function<double(double)> spectrum(const Percolation& step) const override {
    const double peak = 0.05 * step.dilution * std::pow(step.vacuum_share / step.beta_over_h, 2);
    const double f_peak = 0.11 * step.hubble * step.beta_over_h;
    return [=](double f) {
      const double x = f / f_peak;
      return peak * std::pow(x, 2.4) * std::pow((1 + std::pow(x, 1.2)) / 2, -4);
    };
  }
};

}  // namespace

WALLFLOW_PLUGIN(
    BubbleCollisions, .name = "bubble_collisions",
    .summary = "Walls or thin shells that carry all the released energy, as for α ≫ 1",
    .formula = "h²Ω = 0.05 F (α/(1 + α))² (H/β)² x^2.4 [(1 + x^1.2)/2]⁻⁴, with x = f/(0.11 H₀ β/H)",
    .references = {spectra::caprini_2024()})
