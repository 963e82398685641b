#include "thermal_mass.hpp"

#include <cmath>

#include "wallflow/internal/formula.hpp"
#include "wallflow/internal/text.hpp"

namespace wallflow::leading_log {

ScreenedAmplitude::ThermalMass::ThermalMass(ScreenedAmplitude* owner, const MassInfo& info)
    : formula_(owner, info.key, info.help, {.fallback = info.fallback, .unit = "T²"}) {
  owner->masses_.push_back(this);
}

void ScreenedAmplitude::prepare(const Context& context) {
  for (ThermalMass* mass : masses_) {
    try {
      mass->value_ = internal::of_couplings(*mass->formula_, context);
    } catch (const InputError& error) {
      throw mass->formula_.error(error.what());
    }
    if (!(mass->value_ > 0 && std::isfinite(mass->value_))) {
      throw mass->formula_.error("must be above 0 and finite, but is " +
                                 internal::rounded(mass->value_));
    }
    // A thermal mass² is of order g² T², and one in GeV² is thousands.
    if (mass->value_ > 100) {
      context.warn("the thermal mass² " + internal::in_quotes(*mass->formula_) +
                   " is far above T²; it must be in T², not in GeV²");
    }
  }
}

}  // namespace wallflow::leading_log
