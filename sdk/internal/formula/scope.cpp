#include <algorithm>
#include <cmath>
#include <numbers>

#include "wallflow/internal/formula.hpp"
#include "wallflow/internal/text.hpp"

namespace wallflow::internal {
namespace {

InputError parameter_error(const std::string& name, const std::string& cause) {
  return InputError(cause, "parameters." + name);
}

std::string unused_warning(const std::string& name) {
  return "no formula uses the parameter " + in_quotes(name);
}

std::vector<std::string> fields_and_t(const Context& context) {
  std::vector<std::string> names = context.fields();
  names.emplace_back("T");
  return names;
}

}  // namespace

std::optional<double> formula_coupling(const Context& context, const std::string& name) {
  if (name != "g_s" && name != "g_w") {
    return context.coupling(name);
  }
  const CouplingInfo& alpha = name == "g_s" ? couplings::alpha_s : couplings::alpha_w;
  return std::sqrt(4 * std::numbers::pi * context.coupling(alpha.name).value_or(alpha.fallback));
}

Scope::Scope(const Context& context, std::vector<Entry> parameters,
             std::vector<std::string> variables)
    : context_(context),
      entries_(std::move(parameters)),
      variables_(std::move(variables)),
      parameters_({[this](const std::string& name) {
                     const auto entry = std::ranges::find(entries_, name, &Entry::name);
                     return entry != entries_.end() ? std::optional(*entry) : std::nullopt;
                   },
                   "parameter", parameter_error},
                  around_parameters_),
      model_(
          {[this](const std::string& name) { return context_.definition(name); },
           "model's parameter",
           [](const std::string& /*name*/, const std::string& cause) { return InputError(cause); }},
          around_model_) {
  std::vector<std::string>& names = around_parameters_.names = variables_;
  for (std::size_t i = 0; i < variables_.size(); ++i) {
    numbers_.emplace(variables_[i], i);
  }
  for (const Entry& entry : entries_) {
    if (!is_name(entry.name)) {
      throw parameter_error(
          entry.name,
          in_quotes(entry.name) + " cannot be a name in a formula: use letters, digits and _");
    }
    if (numbers_.contains(entry.name)) {
      throw parameter_error(
          entry.name,
          in_quotes(entry.name) + " already has a meaning here, so it cannot be a parameter");
    }
    names.push_back(entry.name);
  }
  for (const auto& shared :
       {context.coupling_names(), {"g_s", "g_w"}, context.definition_names()}) {
    for (const std::string& name : shared) {
      if (std::ranges::find(names, name) == names.end()) {
        names.push_back(name);
      }
    }
  }
  // Inside a parameter a coupling hides a variable, which released recipes may rely on.
  around_parameters_.meaning = [this](const std::string& name) {
    std::optional<Formula> found = coupling(name);
    found = found ? found : variable(name);
    return found ? found : from_model(name);
  };
  // The model's names keep the meaning that they have in the model.
  around_model_.meaning = [this](const std::string& name) -> std::optional<Formula> {
    if (const std::optional<double> value = formula_coupling(context_, name)) {
      return *value;
    }
    const std::vector<std::string> own = fields_and_t(context_);
    const auto found = std::ranges::find(own, name);
    return found != own.end() ? std::optional(Formula::variable(found - own.begin()))
                              : std::nullopt;
  };
}

void Scope::alias(const std::string& name, std::size_t variable) {
  const std::vector<std::string> couplings = context_.coupling_names();
  if (std::ranges::find(entries_, name, &Entry::name) == entries_.end() &&
      std::ranges::find(couplings, name) == couplings.end() &&
      numbers_.emplace(name, variable).second) {
    around_parameters_.names.push_back(name);
  }
}

std::optional<Formula> Scope::variable(const std::string& name) const {
  const auto found = numbers_.find(name);
  return found != numbers_.end() ? std::optional(Formula::variable(found->second)) : std::nullopt;
}

std::optional<Formula> Scope::coupling(const std::string& name) {
  const std::optional<double> value = formula_coupling(context_, name);
  if (!value) {
    return {};
  }
  const std::optional<Formula> hidden = model_.find(name);
  if (hidden &&
      !(std::abs(hidden->constant().value_or(HUGE_VAL) - *value) <= 1e-9 * std::abs(*value))) {
    context_.warn(in_quotes(name) + " is here the coupling, " + rounded(*value) +
                  ", and not the model's parameter of that name, which differs; set it under "
                  "[couplings] alone, or rename the parameter");
  }
  return *value;
}

std::optional<Formula> Scope::from_model(const std::string& name) {
  std::optional<Formula> formula = model_.find(name);
  if (formula && !formula->constant()) {
    const std::vector<std::string> own = fields_and_t(context_);
    for (std::size_t i = 0; i < own.size() && own != variables_; ++i) {
      if (formula->reads(i)) {
        throw InputError("the model's " + in_quotes(name) + " depends on " + own[i] +
                         ", but a process has the same |M|² all through the wall, in units of T");
      }
    }
  }
  return formula;
}

Formula Scope::compile(const std::string& text, const std::string& key, const std::string& place) {
  const auto meaning = [this](const std::string& name) {
    std::optional<Formula> found = variable(name);
    found = found ? found : parameters_.find(name);
    return found ? found : around_parameters_.meaning(name);
  };
  try {
    return {text, Vocabulary{meaning, around_parameters_.names}};
  } catch (const InputError& error) {
    if (!error.parameter().empty()) {
      throw;  // a parameter is to blame
    }
    throw InputError(place + error.what(), key);
  }
}

std::vector<std::string> Scope::check_unused() {
  for (const Entry& entry : entries_) {
    parameters_.compiled(entry);
  }
  std::vector<std::string> unused;
  for (const Entry& entry : entries_) {
    if (!parameters_.used(entry.name)) {
      unused.push_back(entry.name);
    }
  }
  return unused;
}

void Scope::warn_of_unused() {
  for (const std::string& name : check_unused()) {
    context_.warn(unused_warning(name));
  }
}

void Scope::warn_of_unread() {
  for (const std::string& name : check_unused()) {
    context_.warn_unless_read(name, unused_warning(name));
  }
}

}  // namespace wallflow::internal
