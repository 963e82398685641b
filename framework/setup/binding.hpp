// One table of a recipe, tied to a new instance of its plugin.
#pragma once

#include <map>
#include <memory>
#include <optional>
#include <string>
#include <utility>
#include <vector>

#include "loader/registry.hpp"
#include "recipe/section.hpp"
#include "setup/couplings.hpp"
#include "setup/plan.hpp"

namespace wallflow::framework {

/// What the plugins of one case may learn of it. It grows as they are prepared.
struct Surroundings {
  Couplings couplings;
  double temperature = 0;
  std::vector<std::string> fields = {};
  std::vector<SpeciesInfo> species = {};
  std::vector<std::string> warnings = {};
  std::vector<std::string> notes = {};
  /// The profile's: a field that no mass may read, and why. See `Context::refuse_if_read`.
  std::vector<std::pair<std::string, std::string>> unfit_fields = {};
  /// The model's, once it is prepared.
  std::vector<Entry> definitions = {};
  std::vector<ModelParticle> particles = {};
  /// What each species takes of the theory, under its label and with no mass.
  std::vector<ModelParticle> theory_particles = {};
  /// The model's definitions that nothing has read so far, and the warning for each.
  std::map<std::string, std::string> unread = {};
};

/// The value of a prepared plugin's parameter in this role, if it has one.
std::optional<double> value_in_role(const Plugin& plugin, ParameterRole role);

class Binding {
 public:
  /// The table's `plugin` key names the plugin, and otherwise `label` does if the table has one.
  Binding(Section section, Kind kind, std::string label, bool labelled, const Registry& registry);
  /// With this plugin, whatever the table says.
  Binding(Section section, PluginEntry entry, std::string label);

  /// For the keys that every plugin of a kind takes. Read them before `read_parameters`.
  Section& section() { return section_; }
  /// Makes the plugin, fills its parameters and declares its couplings.
  void read_parameters(Couplings& couplings);
  /// Fills its couplings and prepares it. Throws RecipeError, or Failure if the plugin is at fault.
  void prepare(Surroundings& surroundings);
  /// Another instance with the same parameters, prepared in other surroundings.
  [[nodiscard]] Binding twin(Surroundings surroundings) const;

  /// Calls into the plugin. An InputError from it gets this table's place.
  template <class Call>
  auto ask(const Call& call) const {
    try {
      return call();
    } catch (...) {
      rethrow();
    }
  }

  template <class Interface>
  [[nodiscard]] PreparedPlugin<Interface> use() const {
    return {label_, who_, section_.where(), std::static_pointer_cast<const Interface>(plugin_)};
  }
  [[nodiscard]] const std::string& label() const { return label_; }
  [[nodiscard]] const PluginEntry& entry() const { return entry_; }
  [[nodiscard]] const Node& resolved() const { return resolved_; }
  [[nodiscard]] PluginRecord record() const;
  [[nodiscard]] std::vector<std::string> files() const;
  /// Equal only for plugins that were prepared from the same input.
  [[nodiscard]] std::string identity() const;

 private:
  class RecordingContext;
  [[noreturn]] void rethrow() const;

  Section section_;
  std::string label_;
  PluginEntry entry_;
  std::string who_;
  std::shared_ptr<Plugin> plugin_;
  std::optional<Failure> failure_;  ///< of its constructor
  Node resolved_;
  std::map<std::string, std::string> answers_;  ///< from the context, by topic
};

}  // namespace wallflow::framework
