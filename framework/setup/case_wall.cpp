// CaseBuilder's reading of [wall] and [model].
#include <algorithm>

#include "base/guard.hpp"
#include "base/strings.hpp"
#include "setup/case_builder.hpp"
#include "wallflow/internal/text.hpp"

namespace wallflow::framework {
namespace {

/// The plugin that the table names, if that is of one kind and not also of the other.
const PluginEntry* named_only_as(const Section& table, Kind kind, Kind other,
                                 const Registry& registry) {
  const Node* name = table.table() != nullptr ? table.table()->find("plugin") : nullptr;
  return name != nullptr && registry.find(other, name->text) == nullptr
             ? registry.find(kind, name->text)
             : nullptr;
}

const PluginEntry& default_shape(const Section& table, const Registry& registry) {
  for (const PluginEntry& entry : registry.entries()) {
    if (entry.kind == Shape::kind && guarded(entry.file, [&] {
          return static_cast<const Shape&>(*entry.create()).is_default();
        })) {
      return entry;
    }
  }
  throw table.error("plugin", "this key is required, since no shape plugin is the default");
}

}  // namespace

void CaseBuilder::read_wall() {
  if (has_model_) {
    Binding& model =
        shape_.emplace_back(root_.child("model"), Kind::model, "model", false, registry_);
    model.read_parameters(around_.couplings);
    root_.record("model", model.resolved());
    read_shape();
    return;
  }
  const Section table = root_.child("wall");
  if (const PluginEntry* shape = named_only_as(table, Shape::kind, Kind::profile, registry_)) {
    throw table.error(
        "plugin",
        internal::in_quotes(shape->about.name) +
            " is solved for from a potential, so it needs a [model] and `wallflow velocity`");
  }
  Binding& wall = shape_.emplace_back(table, Kind::profile, "wall", false, registry_);
  velocities_ = read_velocities(wall.section());
  wall.read_parameters(around_.couplings);
  root_.record("wall", wall.resolved());
}

void CaseBuilder::read_shape() {
  const Section table = root_.child("wall");
  if (table.table() == nullptr) {
    shape_.emplace_back(table, default_shape(table, registry_), "wall")
        .read_parameters(around_.couplings);
    return;
  }
  const bool is_profile = named_only_as(table, Kind::profile, Shape::kind, registry_) != nullptr;
  Binding wall(table, is_profile ? Kind::profile : Shape::kind, "wall", false, registry_);
  const std::unique_ptr<Plugin> plugin = wall.ask([&] { return wall.entry().create(); });
  const auto& parameters = internal::declarations(*plugin);
  for (const Node& entry : table.table()->children) {
    if (entry.key != "plugin" && (is_profile || parameters.empty() || entry.key == "velocity")) {
      throw table.error(
          entry.key, "with a [model], the wall's shape and velocity are results: remove this key",
          RecipeError::Fault::key);
    }
  }
  if (is_profile) {
    // One that needs no key is taken for the default shape, which released recipes rely on.
    const PluginEntry& usual = default_shape(table, registry_);
    const std::string cause =
        "this profile takes a given shape, but with a [model] the shape is a result";
    if (std::ranges::any_of(parameters,
                            [](const auto* one) { return !one->has_value && !one->optional; })) {
      throw table.error("plugin", cause + suggestion("", registry_.names(Shape::kind)));
    }
    around_.warnings.push_back(table.where() + ": " + cause + ", so " +
                               internal::in_quotes(usual.about.name) + " stands in for it");
    wall = Binding(wall.section(), usual, "wall");
  }
  wall.read_parameters(around_.couplings);
  root_.record("wall", wall.resolved());
  shape_.push_back(std::move(wall));
}

}  // namespace wallflow::framework
