#include "common/leading_log.hpp"
#include "wallflow/amplitude.hpp"

namespace {

using namespace wallflow;
using namespace wallflow::leading_log;

class GluonGluon final : public Amplitude {
  Coupling alpha_s{this, couplings::alpha_s};

  Legs legs() const override { return {"gluon", "gluon", "gluon", "gluon"}; }
  double squared(double s, double t, double u) const override {
    const double g_s2 = g_squared(alpha_s);
    const double m_g2 = gluon_mass2(g_s2);
    return g_s2 * g_s2 * 72 * four_vectors(s, t, u, m_g2);
  }
};

}  // namespace

WALLFLOW_PLUGIN(GluonGluon, .name = "gg_gg", .summary = "Two gluons scatter",
                .formula =
                    "|M|² = g_s⁴ 72 [−s u/(t − m_g²)² − s t/(u − m_g²)²], "
                    "with m_g² = 2 g_s²")
