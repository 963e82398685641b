#include <numbers>
#include <wallflow/amplitude.hpp>

namespace {

using namespace wallflow;

class KeptAmplitudePlugin final : public Amplitude {
  // From the recipe's [couplings], and from its [process.kept_amplitude] table.
  Coupling alpha_s{this, couplings::alpha_s};
  Parameter<double> mass2{this,
                          "mass2",
                          "the exchanged vector's mass²",
                          {.fallback = 3, .range = positive, .unit = "T²"}};

  // a b → c d, by the labels of the recipe's species.
  Legs legs() const override { return {"top", "light_quarks", "top", "light_quarks"}; }

  // |M|², averaged over the states of a and summed over those of b, c and d. Invariants in T².
  double squared(double s, double t, double u) const override {
    const double g2 = 4 * std::numbers::pi * alpha_s;
    return 80.0 / 3 * g2 * g2 * (s * s + u * u) / ((t - mass2) * (t - mass2));
  }
};

}  // namespace

WALLFLOW_PLUGIN(KeptAmplitudePlugin, .name = "kept_amplitude",
                .summary = "Tops scatter off quarks by a vector's exchange",
                .formula = "|M|² = (80/3) g_s⁴ (s² + u²)/(t − m²)²")
