// The parameters with which a user's own model names its fields and points at its phases.
#pragma once

#include "wallflow/internal/formula.hpp"
#include "wallflow/internal/text.hpp"
#include "wallflow/model.hpp"

namespace wallflow::models {

class GuessedModel : public Model {
 protected:
  Parameter<std::vector<std::string>> names{this,
                                            "fields",
                                            "the fields' names; the built-in masses read the first",
                                            {.fallback = std::vector<std::string>{"phi"}}};
  Parameter<std::vector<double>> outside{
      this,
      "outside",
      "roughly, each field in the phase that decays; by default it is found",
      {.optional = true, .unit = "GeV"}};
  Parameter<std::vector<double>> inside{this,
                                        "inside",
                                        "roughly, each field in the bubble; by default it is found",
                                        {.optional = true, .unit = "GeV"}};

  /// Whether the recipe says where the wall is: at what temperature, and between which fields.
  bool is_located(const Context& context) const {
    return outside.has_value() && context.temperature() > 0;
  }

  void check_guesses() const {
    for (const std::string& name : *names) {
      if (!internal::is_name(name) || name == "T") {
        throw names.error(internal::in_quotes(name) +
                          " cannot name a field: use letters, digits and _, and not T");
      }
    }
    if (!outside.has_value() && !inside.has_value()) {
      return;
    }
    for (const auto* guess : {&outside, &inside}) {
      if (!guess->has_value()) {
        throw guess->error(
            "this key is required beside the other guess; with neither, the phases are found");
      }
      if ((*guess)->size() != names->size()) {
        throw guess->error("expected one value for each name in `fields` (" +
                           std::to_string(names->size()) + "), but found " +
                           std::to_string((*guess)->size()));
      }
    }
    if (*outside == *inside) {
      throw inside.error("the two phases need different guesses");
    }
  }

  std::vector<std::string> fields() const override { return names; }
  PhaseGuess phases(double /*temperature*/) const override { return {outside, inside}; }
};

}  // namespace wallflow::models
