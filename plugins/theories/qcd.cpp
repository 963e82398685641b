#include <cmath>
#include <numbers>

#include "common/gauge_theory.hpp"

namespace {

using namespace wallflow;
using namespace wallflow::theories;

class Qcd final : public GaugeTheory {
  Parameter<int> flavours{this,
                          "flavours",
                          "how many quarks there are; the last is the top",
                          {.fallback = 6, .range = {.min = 0, .max = 16}}};
  Coupling alpha_s{this, couplings::alpha_s};

  Lagrangian write(const Context& /*context*/) const override {
    Lagrangian qcd;
    qcd.add_group({"colour", 3, std::sqrt(4 * std::numbers::pi * alpha_s)});
    qcd.add_name("gluon", {"colour"});
    if (flavours == 0) {
      return qcd;
    }
    qcd.add_field({"q", Spin::dirac, {{Rep::fundamental}}, static_cast<std::size_t>(*flavours)});
    std::vector<std::string> quarks;
    for (int n = 1; n <= flavours; ++n) {
      quarks.push_back("q[" + std::to_string(n) + "]");
    }
    qcd.add_name("top", {quarks.back()});
    quarks.pop_back();
    if (!quarks.empty()) {
      qcd.add_name("light_quarks", quarks);
    }
    return qcd;
  }
};

}  // namespace

WALLFLOW_PLUGIN(Qcd, .name = "qcd", .summary = "Gluons and massless quarks",
                .formula = "SU(3), with g_s² = 4π alpha_s",
                .references = {arnold_moore_yaffe_2002()})
