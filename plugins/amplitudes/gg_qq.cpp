#include "common/leading_log.hpp"
#include "wallflow/amplitude.hpp"

namespace {

using namespace wallflow;
using namespace wallflow::leading_log;

class GluonAnnihilation final : public Amplitude {
  Coupling alpha_s{this, couplings::alpha_s};

  Legs legs() const override { return {"gluon", "gluon", "light_quarks", "light_quarks"}; }
  double squared(double /*s*/, double t, double u) const override {
    const double g_s2 = g_squared(alpha_s);
    const double m_q2 = quark_mass2(g_s2);
    return g_s2 * g_s2 * 80.0 / 3 * pair(t, u, m_q2);
  }
};

}  // namespace

WALLFLOW_PLUGIN(GluonAnnihilation, .name = "gg_qq",
                .summary = "Two gluons annihilate into light quarks",
                .formula =
                    "|M|² = g_s⁴ (80/3) u t [1/(t − m_q²)² + 1/(u − m_q²)²], "
                    "with m_q² = g_s²/6")
