#include <algorithm>
#include <cmath>
#include <numbers>

#include "wallflow/internal/formula.hpp"
#include "wallflow/internal/text.hpp"

namespace wallflow::internal {

std::optional<double> formula_coupling(const Context& context, const std::string& name) {
  if (name != "g_s" && name != "g_w") {
    return context.coupling(name);
  }
  const CouplingInfo& alpha = name == "g_s" ? couplings::alpha_s : couplings::alpha_w;
  return std::sqrt(4 * std::numbers::pi * context.coupling(alpha.name).value_or(alpha.fallback));
}

Scope::Scope(const Context& context, const Parameter<std::vector<Entry>>& parameters)
    : context_(context), parameters_(parameters) {
  constants_.value = [this](const std::string& name) { return value(name); };
  for (const Entry& entry : *parameters) {
    if (!is_name(entry.name)) {
      throw parameters.error(in_quotes(entry.name) +
                             " cannot be a name in a formula: use letters, digits and _");
    }
    entries_[entry.name] = &entry;
    constants_.names.push_back(entry.name);
  }
  std::vector<std::string> shared = context.coupling_names();
  shared.insert(shared.end(), {"g_s", "g_w"});
  for (const std::string& name : shared) {
    if (!knows(name)) {
      constants_.names.push_back(name);
    }
  }
  for (const Entry& entry : *parameters) {  // so that a mistake shows even in one not yet used
    evaluate(entry);
  }
}

void Scope::reserve(const std::string& name) const {
  if (entries_.contains(name)) {
    throw parameters_.error(in_quotes(name) +
                            " already has a meaning here, so it cannot be a parameter");
  }
}

void Scope::define(const std::string& name, double value) {
  reserve(name);
  values_[name] = value;
  constants_.names.push_back(name);
}

bool Scope::knows(const std::string& name) const {
  return std::ranges::find(constants_.names, name) != constants_.names.end();
}

std::optional<double> Scope::value(const std::string& name) {
  const auto entry = entries_.find(name);
  // In y_t = "2*y_t" the second is the coupling.
  if (entry != entries_.end() && (pending_.empty() || pending_.back() != name)) {
    used_.insert(name);
    return evaluate(*entry->second);
  }
  const auto defined = values_.find(name);
  return defined != values_.end() ? defined->second : formula_coupling(context_, name);
}

double Scope::evaluate(const Entry& entry) {
  if (const auto known = values_.find(entry.name); known != values_.end()) {
    return known->second;
  }
  if (const double* number = std::get_if<double>(&entry.value)) {
    return values_[entry.name] = *number;
  }
  if (std::ranges::find(pending_, entry.name) != pending_.end()) {
    throw parameters_.error("these parameters are defined by one another: " + listed(pending_));
  }
  if (pending_.size() == Formula::max_nesting) {
    throw parameters_.error("parameters build on one another deeper than the limit of " +
                            std::to_string(Formula::max_nesting));
  }
  pending_.push_back(entry.name);
  const std::string place = "parameter " + in_quotes(entry.name);
  const double result =
      compile(std::get<std::string>(entry.value), {}, "parameters", place + ": ")({});
  pending_.pop_back();
  if (!std::isfinite(result)) {
    throw parameters_.error(place + " is " + rounded(result) + ", not a finite number");
  }
  return values_[entry.name] = result;
}

Formula Scope::compile(const std::string& text, std::span<const std::string> variables,
                       const std::string& key, const std::string& place) {
  for (const std::string& variable : variables) {
    reserve(variable);
  }
  try {
    return {text, variables, constants_};
  } catch (const InputError& error) {
    if (!error.parameter().empty()) {
      throw;  // a parameter is to blame
    }
    throw InputError(place + error.what(), key);
  }
}

void Scope::warn_of_unused() const {
  for (const Entry& entry : *parameters_) {
    if (!used_.contains(entry.name)) {
      context_.warn("no formula uses the parameter " + in_quotes(entry.name));
    }
  }
}

}  // namespace wallflow::internal
