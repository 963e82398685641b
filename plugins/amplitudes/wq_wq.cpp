#include "common/leading_log.hpp"
#include "wallflow/amplitude.hpp"
#include "wallflow/internal/references.hpp"

namespace {

using namespace wallflow;
using namespace wallflow::leading_log;

class WQuark final : public Amplitude {
  Coupling alpha_s{this, couplings::alpha_s};
  Coupling alpha_w{this, couplings::alpha_w};

  Legs legs() const override { return {"w_boson", "light_quarks", "w_boson", "light_quarks"}; }
  double squared(double s, double t, double u) const override {
    const double g_s2 = g_squared(alpha_s);
    const double g_w2 = g_squared(alpha_w);
    const double m_q2 = quark_mass2(g_s2);
    const double m_w2 = w_mass2(g_w2);
    return g_w2 * g_w2 * (27.0 / 2 * compton(s, u, m_q2) + 36 * coulomb(s, t, u, m_w2));
  }
};

}  // namespace

WALLFLOW_PLUGIN(WQuark, .name = "wq_wq", .summary = "A W scatters off a quark",
                .formula =
                    "|M|² = g_w⁴ [(27/2) (−s u)/(u − m_q²)² + 36 (s² + u²)/(t − m_W²)²], "
                    "with m_q² = g_s²/6 and m_W² = 5 g_w²/3",
                .references = {internal::moore_prokopec_1995()})
