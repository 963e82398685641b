#include <algorithm>
#include <cmath>

#include "wallflow/internal/formula.hpp"
#include "wallflow/internal/text.hpp"

namespace wallflow::internal {

std::optional<Formula> Definitions::find(const std::string& name) {
  const std::optional<Entry> entry = source_.entry(name);
  if (!entry) {
    return {};
  }
  used_.insert(name);
  return compiled(*entry);
}

Formula Definitions::compiled(const Entry& entry) {
  const std::string& name = entry.name;
  if (const auto known = formulas_.find(name); known != formulas_.end()) {
    return known->second;
  }
  if (const double* number = std::get_if<double>(&entry.value)) {
    return *number;
  }
  const std::string place = source_.noun + " " + in_quotes(name);
  if (const auto first = std::ranges::find(pending_, name); first != pending_.end()) {
    const std::string circle = join({first, pending_.end()}, " → ") + " → " + name;
    throw source_.blame(name,
                        first + 1 == pending_.end()
                            ? "the definition of " + place + " is circular: it needs itself"
                            : "these " + source_.noun +
                                  "s are defined by one another, which is circular: " + circle);
  }
  if (pending_.size() == Formula::max_nesting) {
    throw source_.blame(name, source_.noun + "s build on one another deeper than the limit of " +
                                  std::to_string(Formula::max_nesting));
  }
  const auto meaning = [&](const std::string& other) {
    // In the parameter y_t = "2*y_t", the second is the coupling.
    std::optional<Formula> found = other == name ? outer_.meaning(other) : std::nullopt;
    found = found ? found : find(other);
    return found ? found : outer_.meaning(other);
  };
  pending_.push_back(name);
  Formula formula;
  try {
    formula = Formula(std::get<std::string>(entry.value),
                      Vocabulary{meaning, outer_.names, outer_.advice});
  } catch (const InputError& error) {
    if (!error.parameter().empty()) {
      throw;  // another definition is to blame
    }
    throw source_.blame(name, place + ": " + error.what());
  }
  pending_.pop_back();
  if (const double value = formula.constant().value_or(0); !std::isfinite(value)) {
    throw source_.blame(name, place + " is " + rounded(value) + ", not a finite number");
  }
  return formulas_[name] = formula;
}

}  // namespace wallflow::internal
