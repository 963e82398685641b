#include "common/leading_log.hpp"
#include "wallflow/amplitude.hpp"

namespace {

using namespace wallflow;
using namespace wallflow::leading_log;

class GluonQuark final : public Amplitude {
  Coupling alpha_s{this, couplings::alpha_s};

  Legs legs() const override { return {"gluon", "light_quarks", "gluon", "light_quarks"}; }
  double squared(double s, double t, double u) const override {
    const double g_s2 = g_squared(alpha_s);
    const double m_q2 = quark_mass2(g_s2);
    const double m_g2 = gluon_mass2(g_s2);
    return g_s2 * g_s2 * (80.0 / 3 * compton(s, u, m_q2) + 60 * coulomb(s, t, u, m_g2));
  }
};

}  // namespace

WALLFLOW_PLUGIN(GluonQuark, .name = "gq_gq", .summary = "A gluon scatters off a light quark",
                .formula =
                    "|M|² = g_s⁴ [(80/3) (−s u)/(u − m_q²)² + 60 (s² + u²)/(t − m_g²)²], "
                    "with m_q² = g_s²/6 and m_g² = 2 g_s²")
