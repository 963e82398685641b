#include "common/leading_log.hpp"
#include "wallflow/amplitude.hpp"
#include "wallflow/internal/references.hpp"

namespace {

using namespace wallflow;
using namespace wallflow::leading_log;

class WLepton final : public Amplitude {
  Coupling alpha_w{this, couplings::alpha_w};

  Legs legs() const override { return {"w_boson", "leptons", "w_boson", "leptons"}; }
  double squared(double s, double t, double u) const override {
    const double g_w2 = g_squared(alpha_w);
    const double m_l2 = lepton_mass2(g_w2);
    const double m_w2 = w_mass2(g_w2);
    return g_w2 * g_w2 * (9.0 / 2 * compton(s, u, m_l2) + 12 * coulomb(s, t, u, m_w2));
  }
};

}  // namespace

WALLFLOW_PLUGIN(WLepton, .name = "wl_wl", .summary = "A W scatters off a lepton",
                .formula =
                    "|M|² = g_w⁴ [(9/2) (−s u)/(u − m_l²)² + 12 (s² + u²)/(t − m_W²)²], "
                    "with m_l² = 3 g_w²/32 and m_W² = 5 g_w²/3",
                .references = {internal::moore_prokopec_1995()})
