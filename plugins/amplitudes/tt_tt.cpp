#include "common/leading_log.hpp"
#include "wallflow/amplitude.hpp"

namespace {

using namespace wallflow;
using namespace wallflow::leading_log;

class TopTop final : public Amplitude {
  Coupling alpha_s{this, couplings::alpha_s};

  Legs legs() const override { return {"top", "top", "top", "top"}; }
  double squared(double s, double t, double u) const override {
    const double g_s2 = g_squared(alpha_s);
    const double m_g2 = gluon_mass2(g_s2);
    return g_s2 * g_s2 * 16.0 / 3 * (coulomb(s, t, u, m_g2) + coulomb(s, u, t, m_g2));
  }
};

}  // namespace

WALLFLOW_PLUGIN(TopTop, .name = "tt_tt", .summary = "Two tops scatter",
                .formula =
                    "|M|² = g_s⁴ (16/3) [(s² + u²)/(t − m_g²)² + (s² + t²)/(u − m_g²)²], "
                    "with m_g² = 2 g_s²")
