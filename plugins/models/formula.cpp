#include <algorithm>
#include "common/guesses.hpp"

namespace {

using namespace wallflow;

class FormulaModel final : public models::GuessedModel {
  Parameter<std::string> text{this,
                              "potential",
                              "the free energy of the whole plasma, as a formula of the fields and "
                              "T in GeV",
                              {.unit = "GeV⁴"}};
  internal::FormulaParameters parameters{this};
  internal::Formula formula;

  void prepare(const Context& context) override {
    check_guesses();
    std::vector<std::string> variables = names;
    variables.emplace_back("T");
    internal::Scope scope(context, parameters, variables);
    formula = scope.compile(text, "potential");
    scope.warn_of_unread();
  }

  std::vector<Entry> definitions() const override { return parameters; }

  double potential(std::span<const double> fields, double temperature) const override {
    std::vector<double> variables(fields.size() + 1, temperature);
    std::ranges::copy(fields, variables.begin());
    return formula(variables);
  }
};

}  // namespace

WALLFLOW_PLUGIN(FormulaModel, .name = "formula",
                .summary = "A model whose potential is a formula in the recipe",
                .formula = "V = potential(fields, T)")
