#include "wallflow/strategy.hpp"

namespace {

using namespace wallflow;

class Unperturbed final : public Solution {
  Estimate friction(std::size_t /*species*/) const override { return {}; }
  Moments moments(std::size_t /*species*/, double /*z*/) const override { return {}; }
  double delta_f(std::size_t /*species*/, double /*z*/, double /*p_perp*/,
                 double /*p_z*/) const override {
    return 0;
  }
  Diagnostics diagnostics() const override { return {.perturbation = 0}; }
};

class Equilibrium final : public Strategy {
  std::shared_ptr<const Solution> solve(const Problem& /*problem*/) const override {
    return std::make_shared<Unperturbed>();
  }
};

}  // namespace

WALLFLOW_PLUGIN(Equilibrium, .name = "equilibrium",
                .summary = "Local thermal equilibrium: no friction from particles",
                .formula = "δf = 0")
