#include "wallflow/internal/formula.hpp"

#include <algorithm>

#include "wallflow/internal/text.hpp"
#include "wallflow/species.hpp"

namespace {

using namespace wallflow;

class FormulaSpecies final : public Species {
  Parameter<std::string> kind_of{
      this, "statistics", "which distribution it follows", {.choices = {"fermion", "boson"}}};
  Parameter<double> count{
      this, "states", "N: spins × colours × particles and antiparticles", {.range = positive}};
  Parameter<std::string> text{
      this, "mass2", "m², as a formula of the wall's fields and T in GeV", {.unit = "GeV²"}};
  internal::FormulaParameters parameters{this};
  internal::Formula formula;  // of the fields and then T

  void prepare(const Context& context) override {
    internal::Scope scope(context, parameters);
    std::vector<std::string> names = context.fields();
    const std::size_t fields = names.size();
    names.emplace_back("T");
    internal::Formula::Term term{.variables = std::vector<std::size_t>(names.size())};
    std::ranges::generate(term.variables, [next = std::size_t{0}]() mutable { return next++; });
    const auto also_call = [&](std::size_t field, const std::string& name) {
      if (std::ranges::find(names, name) == names.end() && !scope.knows(name)) {
        names.push_back(name);
        term.variables.push_back(field);
      }
    };
    also_call(0, "phi");  // as for the compiled species, whatever the wall calls its first field
    for (std::size_t i = 0; i < fields; ++i) {  // a table's header may be in capitals
      also_call(i, internal::lower_case(names[i]));
    }
    const internal::Formula spelt = scope.compile(text, names, "mass2");
    term.formula = &spelt;
    formula = internal::Formula::sum({&term, 1});
    scope.warn_of_unused();
  }

  Statistics statistics() const override {
    return *kind_of == "boson" ? Statistics::boson : Statistics::fermion;
  }
  double states() const override { return count; }
  double mass2(std::span<const double> fields, double temperature) const override {
    std::vector<double> variables(fields.size() + 1, temperature);
    std::ranges::copy(fields, variables.begin());
    return formula(variables);
  }
};

}  // namespace

WALLFLOW_PLUGIN(FormulaSpecies, .name = "formula",
                .summary = "A species whose mass is a formula in the recipe",
                .formula = "m² = mass2(fields, T)")
