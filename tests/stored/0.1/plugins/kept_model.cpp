// wallflow/thermal.hpp has the thermal functions, for a one-loop potential.
#include <cmath>
#include <numbers>
#include <wallflow/model.hpp>

namespace {

using namespace wallflow;

class KeptModelPlugin final : public Model {
  // Keys of the recipe's [model] table.
  Parameter<double> d{this, "D", "the thermal mass's coefficient", {.fallback = 0.2}};
  Parameter<double> e{this, "E", "the cubic term's coefficient", {.fallback = 0.02}};
  Parameter<double> lambda{
      this, "lambda", "the quartic coupling", {.fallback = 0.04, .range = positive}};
  Parameter<double> t0{this,
                       "T0",
                       "where the barrier vanishes",
                       {.fallback = 100, .range = positive, .unit = "GeV"}};

  // The free energy of the whole plasma in GeV⁴, the radiation's included.
  double potential(std::span<const double> fields, double t) const override {
    const double phi = fields[0];
    const double radiation = -106.75 * std::pow(std::numbers::pi * t * t, 2) / 90;
    return radiation + phi * phi * (d * (t * t - t0 * t0) - e * t * phi + lambda * phi * phi / 4);
  }

  // Rough guesses of the two minima, in GeV.
  PhaseGuess phases(double t) const override {
    return {.outside = {0}, .inside = {3 * e * t / lambda}};
  }
};

}  // namespace

WALLFLOW_PLUGIN(KeptModelPlugin, .name = "kept_model",
                .summary = "A quartic potential with a cubic barrier",
                .formula = "V = D (T² − T0²) φ² − E T φ³ + λ φ⁴/4 − 106.75 π² T⁴/90")
