#include "common/leading_log.hpp"
#include "wallflow/amplitude.hpp"
#include "wallflow/internal/references.hpp"

namespace {

using namespace wallflow;
using namespace wallflow::leading_log;

class WToQuarks final : public Amplitude {
  Coupling alpha_s{this, couplings::alpha_s};
  Coupling alpha_w{this, couplings::alpha_w};

  Legs legs() const override { return {"w_boson", "w_boson", "light_quarks", "light_quarks"}; }
  double squared(double /*s*/, double t, double u) const override {
    const double g_s2 = g_squared(alpha_s);
    const double g_w2 = g_squared(alpha_w);
    const double m_q2 = quark_mass2(g_s2);
    return g_w2 * g_w2 * 27.0 / 2 * pair(t, u, m_q2);
  }
};

}  // namespace

WALLFLOW_PLUGIN(WToQuarks, .name = "ww_qq", .summary = "Two Ws annihilate into quarks",
                .formula =
                    "|M|² = g_w⁴ (27/2) u t [1/(t − m_q²)² + 1/(u − m_q²)²], "
                    "with m_q² = g_s²/6",
                .references = {internal::moore_prokopec_1995()})
