#include "setup/binding.hpp"

#include <algorithm>
#include <array>

#include "base/files.hpp"
#include "base/guard.hpp"
#include "base/strings.hpp"
#include "wallflow/internal/text.hpp"

namespace wallflow::framework {
namespace {

constexpr std::array role_names = {
    std::pair(ParameterRole::tolerance, "tolerance"), std::pair(ParameterRole::order, "order"),
    std::pair(ParameterRole::scale, "scale"), std::pair(ParameterRole::screening, "screening")};

std::optional<double> as_number(const Value& value) {
  if (const int* whole = std::get_if<int>(&value)) {
    return *whole;
  }
  const double* real = std::get_if<double>(&value);
  return real != nullptr ? std::optional(*real) : std::nullopt;
}

/// How a plugin that declares no role is read.
ParameterRole role_by_name(const internal::Declaration& declared) {
  if (declared.name == "tolerance" && std::holds_alternative<double>(declared.value)) {
    return ParameterRole::tolerance;
  }
  return declared.name == "order" && !declared.coupling ? ParameterRole::order
                                                        : ParameterRole::none;
}

std::string who_is(const PluginEntry& entry) {
  return "the " + name_of(entry.kind) + " plugin '" + entry.about.name + "'";
}

void check_roles(const Plugin& plugin, const std::string& who) {
  for (const auto& [role, name] : role_names) {
    int count = 0;
    for (const internal::Declaration* declared : internal::declarations(plugin)) {
      if (declared->role == role && (++count > 1 || !as_number(declared->value))) {
        throw InputError(who + " declares '" + declared->name + "' as its " + name +
                         (count > 1 ? ", but has one already" : ", but that is no number"));
      }
    }
  }
}

}  // namespace

std::optional<double> value_in_role(const Plugin& plugin, ParameterRole role) {
  const auto& declarations = internal::declarations(plugin);
  const bool declares_roles =
      std::ranges::any_of(declarations, [](const auto* one) { return one->role.has_value(); });
  for (const internal::Declaration* one : declarations) {
    if (one->has_value && (declares_roles ? one->role : role_by_name(*one)) == role) {
      return as_number(one->value);
    }
  }
  return {};
}

/// Notes what the plugin asks, since its integrals may be reused only while the answers hold.
class Binding::RecordingContext final : public Context {
 public:
  RecordingContext(Binding& binding, Surroundings& surroundings)
      : binding_(binding), surroundings_(surroundings) {}

  [[nodiscard]] std::string label() const override {
    return binding_.answers_["label"] = binding_.label_;
  }
  [[nodiscard]] double temperature() const override {
    binding_.answers_["temperature"] = shortest(surroundings_.temperature);
    return surroundings_.temperature;
  }
  [[nodiscard]] std::optional<double> coupling(const std::string& name) const override {
    const std::optional<double> value = surroundings_.couplings.read(name);
    binding_.answers_["coupling " + name] = value ? shortest(*value) : "";
    return value;
  }
  [[nodiscard]] std::vector<std::string> coupling_names() const override {
    return surroundings_.couplings.names();
  }
  [[nodiscard]] std::vector<std::string> fields() const override {
    binding_.answers_["fields"] = toml_value(to_node(surroundings_.fields));
    return surroundings_.fields;
  }
  [[nodiscard]] std::vector<SpeciesInfo> species() const override {
    std::string& topic = binding_.answers_["species"] = "";
    for (const SpeciesInfo& info : surroundings_.species) {
      topic += toml_key(info.label) + (info.statistics == Statistics::boson ? " b " : " f ") +
               shortest(info.states) + (info.perturbed ? " perturbed " : " bath ");
    }
    return surroundings_.species;
  }
  void warn(const std::string& message) const override {
    surroundings_.warnings.push_back(binding_.section_.path() + ": " + message);
  }
  void note(const std::string& message) const override {
    surroundings_.notes.push_back(binding_.section_.path() + ": " + message);
  }
  void refuse_if_read(const std::string& field, const std::string& cause) const override {
    surroundings_.unfit_fields.emplace_back(field, cause);
  }
  [[nodiscard]] std::optional<Entry> definition(const std::string& name) const override {
    const auto entry = std::ranges::find(surroundings_.definitions, name, &Entry::name);
    if (entry == surroundings_.definitions.end()) {
      return {};
    }
    surroundings_.unread.erase(name);
    binding_.answers_["definition " + name] = toml_value(to_node(std::vector{*entry}));
    return *entry;
  }
  [[nodiscard]] std::vector<std::string> definition_names() const override {
    std::vector<std::string> names(surroundings_.definitions.size());
    std::ranges::transform(surroundings_.definitions, names.begin(), &Entry::name);
    return names;
  }
  void warn_unless_read(const std::string& name, const std::string& message) const override {
    surroundings_.unread[name] = binding_.section_.path() + ": " + message;
  }
  [[nodiscard]] std::vector<ModelParticle> particles() const override {
    if (binding_.entry_.kind != Kind::species) {
      return {};
    }
    std::vector<ModelParticle> all = surroundings_.particles;
    std::ranges::copy_if(surroundings_.theory_particles, std::back_inserter(all),
                         [&](const ModelParticle& one) { return one.name == binding_.label_; });
    return all;
  }

 private:
  Binding& binding_;
  Surroundings& surroundings_;
};

Binding::Binding(Section section, PluginEntry entry, std::string label)
    : section_(std::move(section)),
      label_(std::move(label)),
      entry_(std::move(entry)),
      who_(who_is(entry_)) {}

Binding::Binding(Section section, Kind kind, std::string label, bool labelled,
                 const Registry& registry)
    : section_(std::move(section)), label_(std::move(label)) {
  const std::optional<std::string> name = section_.find<std::string>(
      "plugin", {.fallback = labelled ? std::optional(label_) : std::nullopt});
  const PluginEntry* entry = name ? registry.find(kind, *name) : nullptr;
  if (entry == nullptr) {
    const bool named = section_.take("plugin") != nullptr;
    if (section_.table() != nullptr && !named) {
      for (const Node& child : section_.table()->children) {
        if (internal::near_miss(child.key, std::vector<std::string>{"plugin"})) {
          throw section_.error(child.key, "unknown key; did you mean 'plugin'?",
                               RecipeError::Fault::key);
        }
      }
    }
    if (!name) {
      throw section_.error("plugin", "this key is required" + suggestion("", registry.names(kind)));
    }
    throw section_.error(named ? "plugin" : "",
                         "there is no " + name_of(kind) + " plugin " + internal::in_quotes(*name) +
                             suggestion(*name, registry.names(kind)),
                         named ? RecipeError::Fault::value : RecipeError::Fault::key);
  }
  entry_ = *entry;
  who_ = who_is(entry_);
}

void Binding::read_parameters(Couplings& couplings) {
  try {
    plugin_ = ask([&] { return entry_.create(); });
  } catch (const Failure& failure) {
    failure_ = failure;
    resolved_ = section_.table() != nullptr ? *section_.table() : Node{};
    return;
  }
  ask([&] { check_roles(*plugin_, who_); });
  for (internal::Declaration* declaration : internal::declarations(*plugin_)) {
    if (declaration->coupling) {
      couplings.declare(*declaration, who_);
    } else if (section_.asked(declaration->name)) {
      throw section_.error("",
                           who_ + " declares the key '" + declaration->name + "', which is taken");
    } else {
      section_.fill(*declaration);
    }
  }
  resolved_ = section_.finish();
}

void Binding::prepare(Surroundings& surroundings) {
  if (failure_) {
    throw Failure(*failure_);
  }
  for (internal::Declaration* declaration : internal::declarations(*plugin_)) {
    if (declaration->coupling) {
      surroundings.couplings.assign(*declaration, who_);
    }
  }
  ask([&] { plugin_->prepare(RecordingContext(*this, surroundings)); });
}

Binding Binding::twin(Surroundings surroundings) const {
  Binding other = *this;
  other.plugin_ = ask([&] { return entry_.create(); });
  const auto& declarations = internal::declarations(*plugin_);
  for (std::size_t i = 0; i < declarations.size(); ++i) {
    *internal::declarations(*other.plugin_).at(i) = *declarations[i];
  }
  other.prepare(surroundings);
  return other;
}

void Binding::rethrow() const {
  try {
    blame(who_);
  } catch (const RecipeError&) {
    throw;
  } catch (const InputError& error) {
    throw section_.error(error.parameter(), error.what());
  }
}

PluginRecord Binding::record() const {
  PluginRecord record{name_of(entry_.kind), label_, entry_.about.name, entry_.file};
  for (const Node& parameter : resolved_.children) {
    if (parameter.type == Node::Type::number) {
      record.numbers[parameter.key] = parameter.number;
    } else if (parameter.key != "plugin") {
      record.words[parameter.key] =
          parameter.type == Node::Type::text ? parameter.text : toml_value(parameter);
    }
  }
  for (const auto& [role, name] : role_names) {
    if (const auto value = plugin_ ? value_in_role(*plugin_, role) : std::nullopt) {
      record.roles[name] = *value;
    }
  }
  return record;
}

std::vector<std::string> Binding::files() const {
  std::vector<std::string> paths;
  if (!plugin_) {
    return paths;
  }
  for (const internal::Declaration* declaration : internal::declarations(*plugin_)) {
    if (const File* file = std::get_if<File>(&declaration->value); file && declaration->has_value) {
      paths.push_back(file->path);
    }
  }
  return paths;
}

std::string Binding::identity() const {
  std::string text = entry_.about.name + "\n" + entry_.file + "\n";
  for (const internal::Declaration* declaration : internal::declarations(*plugin_)) {
    if (declaration->has_value) {
      text += declaration->name + " = " + toml_value(to_node(declaration->value)) + "\n";
    }
  }
  for (const std::string& file : files()) {
    text += fingerprint_of_file(file) + "\n";
  }
  for (const auto& [topic, answer] : answers_) {
    text.append(topic).append(": ").append(answer).append("\n");
  }
  return text;
}

}  // namespace wallflow::framework
