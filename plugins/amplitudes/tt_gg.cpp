#include "common/leading_log.hpp"
#include "common/thermal_mass.hpp"
#include "wallflow/internal/references.hpp"

namespace {

using namespace wallflow;
using namespace wallflow::leading_log;

class TopAnnihilation final : public ScreenedAmplitude {
  Coupling alpha_s{this, couplings::alpha_s};
  ThermalMass m_q2{this, quark_mass2};

  Legs legs() const override { return {"top", "top", "gluon", "gluon"}; }
  double squared(double /*s*/, double t, double u) const override {
    const double g_s2 = g_squared(alpha_s);
    return g_s2 * g_s2 * 64.0 / 9 * pair(t, u, m_q2);
  }
};

}  // namespace

WALLFLOW_PLUGIN(TopAnnihilation, .name = "tt_gg", .summary = "Two tops annihilate into gluons",
                .formula = "|M|² = g_s⁴ (64/9) u t [1/(t − m_q²)² + 1/(u − m_q²)²]",
                .references = {internal::de_curtis_2022()})
