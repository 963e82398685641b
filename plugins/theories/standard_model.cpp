#include "common/gauge_theory.hpp"

namespace {

using namespace wallflow;

class StandardModel final : public theories::GaugeTheory {
  theories::Lagrangian write(const Context& context) const override {
    return theories::standard_model(context);
  }
};

}  // namespace

WALLFLOW_PLUGIN(StandardModel, .name = "standard_model",
                .summary = "SU(3) × SU(2) × U(1), with the top's Yukawa and the Higgs quartic",
                .formula =
                    "L ⊃ −y_t (Q̄₃ H̃ t_R + h.c.) − lambda_h |H|⁴, with the couplings alpha_s, "
                    "alpha_w, y_t, alpha_y = 0.01 and lambda_h = 0.129",
                .references = {theories::arnold_moore_yaffe_2002()})
