#include "setup/couplings.hpp"

#include <algorithm>
#include <cmath>
#include <numbers>

#include "base/guard.hpp"
#include "base/strings.hpp"
#include "wallflow/internal/formula.hpp"

namespace wallflow::framework {

Couplings::Couplings(Section section) : section_(std::move(section)) {
  for (const CouplingInfo& info : {couplings::alpha_s, couplings::alpha_w, couplings::y_t}) {
    states_[info.name] = {
        .value = info.fallback, .standard = info.range, .declared_by = "wallflow"};
  }
  if (section_.table() == nullptr) {
    return;
  }
  for (const Node& entry : section_.table()->children) {
    // Formulas would take these, while compiled plugins went on with the αs.
    if (entry.key == "g_s" || entry.key == "g_w") {
      const std::string alpha = "alpha" + entry.key.substr(1);
      throw section_.error(entry.key, "set " + alpha + " = " + entry.key + "²/4π instead",
                           RecipeError::Fault::key);
    }
    State& state = states_[entry.key];
    if (entry.type == Node::Type::text) {
      state.formula = section_.get<std::string>(entry.key);
    } else {
      state.value = section_.get<double>(entry.key, {.range = state.standard.value_or(Range{})});
    }
    state.given = true;
  }
}

void Couplings::declare(const internal::Declaration& declaration, const std::string& who) {
  const double fallback = std::get<double>(declaration.value);
  const auto [entry, fresh] =
      states_.try_emplace(declaration.name, State{.value = fallback, .declared_by = who});
  State& state = entry->second;
  state.used = true;
  if (!fresh && !state.given && state.value != fallback) {
    state.conflict = state.declared_by + " and " + who + " have different defaults: set it";
  }
}

void Couplings::fix(const std::string& name, double value, const std::string& who) {
  if (!std::isfinite(value)) {
    throw PluginFailure("not_finite", who + " fixes " + name + " at " + shortest(value));
  }
  State& state = states_[name];
  // A resolved recipe shows the value, and must run as it is.
  if (state.given && std::abs(state.value - value) > 1e-14 * std::abs(value)) {
    throw section_.error(name, who + " fixes this coupling at " + shortest(value) + ": remove it",
                         RecipeError::Fault::key);
  }
  state = {.value = value, .used = true, .formula = state.formula};
}

std::vector<std::string> Couplings::work_out(const std::vector<Entry>& definitions) {
  using internal::Definitions;
  using internal::Formula;
  internal::Vocabulary around_own{
      .names = names(), .advice = "A coupling cannot depend on the fields or T, but may use"};
  for (const Entry& entry : definitions) {
    around_own.names.push_back(entry.name);
  }
  internal::Vocabulary around_model = around_own;
  Definitions own(
      {[&](const std::string& name) -> std::optional<Entry> {
         const std::optional<double> value = read(name);
         if (!value) {
           return {};
         }
         const State& state = states_.at(name);
         if (!state.conflict.empty()) {
           throw InputError(state.conflict, name);
         }
         return state.formula ? Entry{name, *state.formula} : Entry{name, *value};
       },
       "coupling",
       [](const std::string& name, const std::string& cause) { return InputError(cause, name); }},
      around_own);
  Definitions model(
      {[&](const std::string& name) {
         const auto entry = std::ranges::find(definitions, name, &Entry::name);
         return entry != definitions.end() ? std::optional(*entry) : std::nullopt;
       },
       "model's parameter",
       [](const std::string& /*name*/, const std::string& cause) { return InputError(cause); }},
      around_model);
  const auto gauge_coupling = [&](const std::string& name) -> std::optional<Formula> {
    const auto alpha =
        name == "g_s" || name == "g_w" ? own.find("alpha" + name.substr(1)) : std::nullopt;
    return alpha ? std::optional(std::sqrt(4 * std::numbers::pi * (*alpha)({}))) : std::nullopt;
  };
  around_own.meaning = [&](const std::string& name) {
    const std::optional<Formula> found = gauge_coupling(name);
    return found ? found : model.find(name);
  };
  around_model.meaning = [&](const std::string& name) {
    const std::optional<Formula> found = gauge_coupling(name);
    return found ? found : own.find(name);
  };

  for (auto& [name, state] : states_) {
    try {
      state.value = state.formula ? own.compiled({name, *state.formula})({}) : state.value;
    } catch (const InputError& error) {
      throw section_.error(error.parameter(), error.what());
    }
    if (state.standard && !holds(*state.standard, state.value)) {
      throw section_.error(
          name, "must be " + describe(*state.standard) + ", but is " + shortest(state.value));
    }
  }
  std::vector<std::string> used;
  for (const Entry& entry : definitions) {
    if (model.used(entry.name)) {
      used.push_back(entry.name);
    }
  }
  return used;
}

void Couplings::assign(internal::Declaration& declaration, const std::string& who) {
  const State& state = states_.at(declaration.name);
  if (!state.conflict.empty()) {
    throw section_.error(declaration.name, state.conflict);
  }
  if (!holds(declaration.range, state.value)) {
    throw section_.error(declaration.name, "must be " + describe(declaration.range) + " for " +
                                               who + ", but is " + shortest(state.value));
  }
  declaration.value = state.value;
}

std::optional<double> Couplings::read(const std::string& name) {
  const auto found = states_.find(name);
  if (found == states_.end()) {
    return {};
  }
  found->second.used = true;
  return found->second.value;
}

std::vector<std::string> Couplings::names() const {
  std::vector<std::string> all;
  all.reserve(states_.size());
  for (const auto& [name, state] : states_) {
    all.push_back(name);
  }
  return all;
}

std::set<std::string> Couplings::known() const {
  std::set<std::string> found;
  for (const auto& [name, state] : states_) {
    if (state.used || state.standard) {
      found.insert(name);
    }
  }
  return found;
}

void Couplings::check_known(const std::set<std::string>& known) const {
  for (const auto& [name, state] : states_) {
    if (!known.contains(name)) {
      throw section_.error(
          name, "no plugin reads this coupling" + suggestion(name, {known.begin(), known.end()}),
          RecipeError::Fault::key);
    }
  }
}

Node Couplings::resolved() const {
  Node table;
  for (const auto& [name, state] : states_) {
    if (state.used || state.given) {
      table.set(name, state.formula ? Node::of(*state.formula) : Node::of(state.value));
    }
  }
  return table;
}

}  // namespace wallflow::framework
