// What a model shares with the rest of its recipe, unless it says otherwise.
#include "wallflow/model.hpp"

namespace wallflow {

std::vector<Entry> Model::definitions() const {
  std::vector<Entry> numbers;
  for (const internal::Declaration* key : internal::declarations(*this)) {
    const double* number = std::get_if<double>(&key->value);
    if (number != nullptr && key->has_value && !key->coupling &&
        key->role != ParameterRole::scale) {
      numbers.push_back({key->name, *number});
    }
  }
  return numbers;
}

std::optional<Entry> Context::definition(const std::string& /*name*/) const { return {}; }

std::vector<std::string> Context::definition_names() const { return {}; }

void Context::warn_unless_read(const std::string& /*name*/, const std::string& message) const {
  warn(message);
}

std::vector<ModelParticle> Context::particles() const { return {}; }

}  // namespace wallflow
