// A strategy whose friction is a formula of v, the faster of the plasma's speeds on the two sides:
// that is v_w for a deflagration or a detonation. Its condensate is constant.
#include <algorithm>
#include <array>
#include <cmath>

#include "wallflow/internal/formula.hpp"
#include "wallflow/strategy.hpp"

namespace {

using namespace wallflow;

struct Constant final : Solution {
  double total = 0;
  double condensate = 0;
  double stress = 0;
  double width = 1;

  Estimate friction(std::size_t /*species*/) const override {
    return {total, 1e-6 * std::abs(total)};
  }
  Moments moments(std::size_t /*species*/, double z) const override {
    return {condensate, 0, stress * std::exp(-z * z / (width * width))};
  }
  double delta_f(std::size_t /*species*/, double /*z*/, double /*p_perp*/,
                 double /*p_z*/) const override {
    return 0;
  }
  Diagnostics diagnostics() const override { return {.perturbation = 0}; }
};

class Scripted final : public Strategy {
  Parameter<std::string> text{this, "friction", "a formula of v"};
  Parameter<double> stress{
      this, "stress", "a share of T³³ in the middle of the wall", {.fallback = 0}};
  internal::Formula formula;

  void prepare(const Context& /*context*/) override {
    formula = {text, std::array{std::string("v")}};
  }

  std::shared_ptr<const Solution> solve(const Problem& problem) const override {
    const double outside = problem.grid.front();
    const double inside = problem.grid.back();
    const Particle& particle = problem.species.front();
    const double v =
        std::max(problem.flow(outside).velocity.value, problem.flow(inside).velocity.value);
    const auto solution = std::make_shared<Constant>();
    solution->total = formula(std::array{v});
    solution->condensate = solution->total / particle.states /
                           (particle.mass2(inside).value - particle.mass2(outside).value);
    solution->stress = stress / particle.states;
    solution->width = problem.width;
    return solution;
  }
};

}  // namespace

WALLFLOW_PLUGIN(Scripted, .name = "scripted", .summary = "A friction by formula, for tests")
