#include "common/leading_log.hpp"
#include "common/thermal_mass.hpp"

namespace {

using namespace wallflow;
using namespace wallflow::leading_log;

class TopTop final : public ScreenedAmplitude {
  Coupling alpha_s{this, couplings::alpha_s};
  ThermalMass m_g2{this, gluon_mass2};

  Legs legs() const override { return {"top", "top", "top", "top"}; }
  double squared(double s, double t, double u) const override {
    const double g_s2 = g_squared(alpha_s);
    return g_s2 * g_s2 * 16.0 / 3 * (coulomb(s, t, u, m_g2) + coulomb(s, u, t, m_g2));
  }
};

}  // namespace

WALLFLOW_PLUGIN(TopTop, .name = "tt_tt", .summary = "Two tops scatter",
                .formula = "|M|² = g_s⁴ (16/3) [(s² + u²)/(t − m_g²)² + (s² + t²)/(u − m_g²)²]")
