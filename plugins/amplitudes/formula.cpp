#include "wallflow/internal/formula.hpp"

#include "wallflow/amplitude.hpp"

namespace {

using namespace wallflow;

class FormulaAmplitude final : public Amplitude {
  Parameter<std::vector<std::string>> labels{this, "legs", "the species a, b, c, d of a b → c d"};
  Parameter<std::string> text{this, "amplitude2",
                              "|M|², averaged over the states of a and summed over the others', "
                              "as a formula of s, t and u in T²"};
  internal::FormulaParameters parameters{this};
  internal::Formula formula;

  void prepare(const Context& context) override {
    if (labels->size() != 4) {
      throw labels.error("a process a b → c d has four legs, not " +
                         std::to_string(labels->size()));
    }
    internal::Scope scope(context, parameters, {"s", "t", "u"});
    formula = scope.compile(text, "amplitude2");
    scope.warn_of_unused();
  }

  Legs legs() const override { return {(*labels)[0], (*labels)[1], (*labels)[2], (*labels)[3]}; }
  double squared(double s, double t, double u) const override {
    return formula(std::array{s, t, u});
  }
  void squared_batch(const Invariants& batch, std::span<double> result) const override {
    formula(std::array{batch.s, batch.t, batch.u}, result);
  }
};

}  // namespace

WALLFLOW_PLUGIN(FormulaAmplitude, .name = "formula",
                .summary = "A process whose |M|² is a formula in the recipe",
                .formula = "|M|² = amplitude2(s, t, u), t = (p_a − p_c)², u = (p_a − p_d)²")
