#include "common/leading_log.hpp"
#include "wallflow/amplitude.hpp"
#include "wallflow/internal/references.hpp"

namespace {

using namespace wallflow;
using namespace wallflow::leading_log;

class WToLeptons final : public Amplitude {
  Coupling alpha_w{this, couplings::alpha_w};

  Legs legs() const override { return {"w_boson", "w_boson", "leptons", "leptons"}; }
  double squared(double /*s*/, double t, double u) const override {
    const double g_w2 = g_squared(alpha_w);
    const double m_l2 = lepton_mass2(g_w2);
    return g_w2 * g_w2 * 9.0 / 2 * pair(t, u, m_l2);
  }
};

}  // namespace

WALLFLOW_PLUGIN(WToLeptons, .name = "ww_ll", .summary = "Two Ws annihilate into leptons",
                .formula =
                    "|M|² = g_w⁴ (9/2) u t [1/(t − m_l²)² + 1/(u − m_l²)²], "
                    "with m_l² = 3 g_w²/32",
                .references = {internal::moore_prokopec_1995()})
