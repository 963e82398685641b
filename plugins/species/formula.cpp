#include "wallflow/internal/formula.hpp"

#include <algorithm>

#include "wallflow/internal/text.hpp"
#include "wallflow/species.hpp"

namespace {

using namespace wallflow;
using internal::in_quotes;

class FormulaSpecies final : public Species {
  Parameter<std::string> kind_of{
      this,
      "statistics",
      "which distribution it follows; left out for a particle of the model",
      {.optional = true, .choices = {"fermion", "boson"}}};
  Parameter<double> count{this,
                          "states",
                          "N: spins × colours × particles and antiparticles",
                          {.optional = true, .range = positive}};
  Parameter<std::string> text{
      this,
      "mass2",
      "m², as a formula of the wall's fields and T in GeV; with none, it is "
      "massless and a bath by default",
      {.optional = true, .unit = "GeV²"}};
  Parameter<std::string> stands_for{
      this,
      "particle",
      "the model's particle that gives what this table leaves out; by default, that of its label",
      {.optional = true}};
  internal::FormulaParameters parameters{this};
  ModelParticle particle;

  ModelParticle of_model(const Context& context) const {
    const std::string name = stands_for.has_value() ? *stands_for : context.label();
    std::vector<std::string> names;
    for (const ModelParticle& one : context.particles()) {
      if (one.name == name) {
        return one;
      }
      names.push_back(one.name);
    }
    if (names.empty()) {
      throw stands_for.has_value() ? stands_for.error("the recipe has no model with particles")
                                   : kind_of.error("this key is required");
    }
    throw InputError("the model has no particle " + in_quotes(name) +
                         ": set `particle` to one of " + internal::listed(names) +
                         ", or else give `statistics` and `states`",
                     stands_for.has_value() ? "particle" : "");
  }

  internal::Formula compiled(const Context& context) const {
    const std::vector<std::string> fields = context.fields();
    std::vector<std::string> variables = fields;
    variables.emplace_back("T");
    internal::Scope scope(context, parameters, variables);
    scope.alias("phi", 0);  // as for the compiled species, whatever the wall calls its first field
    for (std::size_t i = 0; i < fields.size(); ++i) {  // a table's header may be in capitals
      scope.alias(internal::lower_case(fields[i]), i);
    }
    internal::Formula formula = text.has_value() ? scope.compile(text, "mass2") : 0;
    scope.warn_of_unused();
    return formula;
  }

  void prepare(const Context& context) override {
    if (!kind_of.has_value()) {
      particle = of_model(context);
      context.note("it is the particle " + in_quotes(particle.name) + ", which has " +
                   internal::rounded(particle.states) + " states");
    } else if (stands_for.has_value()) {
      throw kind_of.error("the model's particle has its own statistics: remove this key");
    } else if (!count.has_value()) {
      throw count.error("this key is required");
    } else {
      particle.statistics = *kind_of == "boson" ? Statistics::boson : Statistics::fermion;
    }
    particle.states = count.has_value() ? *count : particle.states;
    if (is_bath()) {
      context.note("it has no `mass2`, so it is massless, and a bath unless `perturbed` is true");
    }
    const internal::Formula formula = compiled(context);
    if (text.has_value() || is_bath()) {
      particle.mass2 = [formula](std::span<const double> fields, double temperature) {
        std::vector<double> variables(fields.size() + 1, temperature);
        std::ranges::copy(fields, variables.begin());
        return formula(variables);
      };
    }
  }

  bool is_bath() const { return kind_of.has_value() && !text.has_value(); }

  Statistics statistics() const override { return particle.statistics; }
  double states() const override { return particle.states; }
  double mass2(std::span<const double> fields, double temperature) const override {
    return particle.mass2(fields, temperature);
  }
  bool perturbed_by_default() const override { return !is_bath(); }
};

}  // namespace

WALLFLOW_PLUGIN(FormulaSpecies, .name = "formula",
                .summary = "A species whose mass is a formula, or a particle of the model",
                .formula = "m² = mass2(fields, T)", .any_label = true)
