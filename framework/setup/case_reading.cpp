// CaseBuilder's first half: the keys of a recipe.
#include <algorithm>

#include "base/guard.hpp"
#include "base/limits.hpp"
#include "base/strings.hpp"
#include "setup/case_builder.hpp"
#include "wallflow/internal/text.hpp"

namespace wallflow::framework {

CaseBuilder::CaseBuilder(Section root, std::string label, const Registry& registry,
                         const Demands& demands, bool to_solve)
    : root_(std::move(root)),
      registry_(registry),
      around_{Couplings(root_.child("couplings"))},
      case_{.label = std::move(label)},
      has_model_(root_.take("model") != nullptr) {
  // A misspelt table is reported as that, and not as the lack of the right one.
  for (const std::string& key : demands.keys) {
    root_.take(key);
  }
  root_.finish();

  read_plasma();
  root_.record("couplings", {});
  if (demands.wall || has_model_ || root_.take("wall") != nullptr) {
    read_wall();
  }

  read_theory();
  species_ = read_members("species", Kind::species, limits::species);
  for (Member& member : species_) {
    Section& section = member.binding.section();
    if (member.binding.label() == "total") {
      throw section.error("", "the label 'total' is kept for the sum over species");
    }
    member.perturbed = section.find<bool>("perturbed", {.optional = true});
    member.collision_states =
        section.find<double>("collision_states", {.optional = true, .range = positive});
    if (theory_) {
      member.takes = section.find<std::vector<std::string>>("takes", {.optional = true});
    }
    member.binding.read_parameters(around_.couplings);
  }

  processes_ = read_members("process", Kind::amplitude, limits::processes);
  for (Member& member : processes_) {
    Section& section = member.binding.section();
    member.enabled = section.get<bool>("enabled", {.fallback = true});
    member.scale = section.get<double>("scale", {.fallback = 1, .range = non_negative});
    member.binding.read_parameters(around_.couplings);
  }

  Section collisions = root_.child("collisions");
  const auto kinematics = collisions.get<std::string>(
      "kinematics", {.fallback = "massless", .choices = {"massless", "massive", "paper"}});
  kinematics_ = kinematics == "massive" ? Kinematics::massive
                : kinematics == "paper" ? Kinematics::paper
                                        : Kinematics::massless;
  if (has_model_ && kinematics_ == Kinematics::paper) {
    throw collisions.error("kinematics",
                           "\"paper\" holds at constant T and v only, and with a [model] they "
                           "change in the wall: use \"massless\" or \"massive\"");
  }
  splitting_ = collisions.find<bool>("splitting", {.optional = true}).value_or(true);
  root_.record("collisions", collisions.finish());

  read_strategies(to_solve && demands.wall);
  Subjects subjects{.has_model = has_model_, .command = demands.command};
  for (const Member& member : strategies_) {
    subjects.strategies.push_back(
        {member.binding.label(), member.enabled ? member.velocities : std::vector<double>{}});
  }
  for (const Member& member : species_) {
    subjects.species.push_back(member.binding.label());
  }
  case_.settings = demands.read(root_, subjects, around_.warnings);
  for (const PluginTable& table : demands.plugins) {
    read_stage_plugins(table);
  }
  read_budget();
}

void CaseBuilder::read_plasma() {
  constexpr double usual = 100;  // GeV
  Section plasma = root_.child("plasma");
  const std::optional<double> temperature = plasma.find<double>(
      "temperature", {.fallback = has_model_ ? std::nullopt : std::optional(usual),
                      .optional = true,
                      .range = positive,
                      .unit = "GeV"});
  case_.has_temperature = temperature.has_value();
  case_.temperature = temperature.value_or(usual);
  around_.temperature = temperature.value_or(not_a_number);
  if (has_model_) {
    const auto states =
        plasma.find<double>("decoupled_states", {.optional = true, .range = positive});
    const auto ratio =
        plasma.find<double>("decoupled_ratio", {.optional = true, .range = positive});
    if (states.has_value() != ratio.has_value()) {
      plasma.finish();  // a misspelt key is reported as that
      throw plasma.error(states ? "decoupled_states" : "decoupled_ratio",
                         "a decoupled sector needs both `decoupled_states` and `decoupled_ratio`, "
                         "which is its temperature over the model's");
    }
    case_.decoupled = {states.value_or(0), ratio.value_or(1)};
  }
  root_.record("plasma", plasma.finish());
}

std::size_t CaseBuilder::points() const {
  std::size_t count = 0;
  for (const Member& member : strategies_) {
    count += member.enabled ? member.velocities.size() : 0;
  }
  return count;
}

std::vector<std::string> CaseBuilder::particle_names() const {
  const std::shared_ptr<const Model> model =
      has_model_ ? shape_.front().use<Model>().plugin : nullptr;
  try {
    return model ? shape_.front().ask([&] { return model->particle_names(); })
                 : std::vector<std::string>{};
  } catch (const Failure&) {
    return {};  // it fails the case when the model is prepared
  }
}

/// The plugin with `About::any_label`, if it is the one for this table. Otherwise null.
const PluginEntry* CaseBuilder::general_plugin(const Node& table, Kind kind) const {
  const auto general = std::ranges::find_if(registry_.entries(), [&](const PluginEntry& entry) {
    return entry.kind == kind && entry.about.any_label;
  });
  if (general == registry_.entries().end() || table.find("plugin") != nullptr) {
    return nullptr;
  }
  const std::vector<std::string> particles = particle_names();
  if (kind == Kind::species && !particles.empty() &&
      (table.find("particle") != nullptr || std::ranges::count(particles, table.key) > 0)) {
    return &*general;
  }
  if (registry_.find(kind, table.key) != nullptr) {
    return nullptr;
  }
  const std::unique_ptr<Plugin> plugin = guarded(general->file, general->create);
  const bool has_key = std::ranges::any_of(internal::declarations(*plugin), [&](const auto* key) {
    return table.find(key->name) != nullptr;
  });
  return has_key || (kind == Kind::species && theory_) ? &*general : nullptr;
}

std::vector<CaseBuilder::Member> CaseBuilder::read_members(const std::string& key, Kind kind,
                                                           std::size_t limit) {
  Section group = root_.child(key);
  std::vector<Member> members;
  if (group.table() == nullptr) {
    return members;
  }
  root_.record(key, {});
  const std::vector<Node>& tables = group.table()->children;
  if (tables.size() > limit) {
    throw group.error(tables[limit].key, "a recipe may have at most " + std::to_string(limit) +
                                             " [" + key + "] tables");
  }
  std::vector<std::string> labels = registry_.names(kind);
  if (kind == Kind::species) {
    std::ranges::move(particle_names(), std::back_inserter(labels));
  }
  for (const Node& table : tables) {
    check_label(table, key + "." + toml_key(table.key));
    if (const PluginEntry* general = general_plugin(table, kind)) {
      Section section = group.child(table.key);
      section.get<std::string>("plugin", {.fallback = general->about.name});
      labels.push_back(table.key);
      members.push_back({Binding(std::move(section), *general, table.key)});
      continue;
    }
    // An override with a misspelt label makes a new table.
    if (table.find("plugin") == nullptr && registry_.find(kind, table.key) == nullptr) {
      if (const std::string near = internal::did_you_mean(table.key, labels); !near.empty()) {
        throw group.error(table.key, "no " + name_of(kind) + " plugin has this name" + near,
                          RecipeError::Fault::key);
      }
      if (kind == Kind::species && !particle_names().empty()) {
        throw group.error(
            table.key,
            "no species plugin or particle has this name; the model's particles are " +
                internal::listed(particle_names()) +
                ", and any other needs `statistics` and `states`",
            RecipeError::Fault::key);
      }
    }
    labels.push_back(table.key);
    members.push_back({Binding(group.child(table.key), kind, table.key, true, registry_)});
  }
  return members;
}

void CaseBuilder::read_strategies(bool to_solve) {
  strategies_ = read_members("strategy", Kind::strategy, limits::strategies);
  for (Member& member : strategies_) {
    Section& section = member.binding.section();
    member.enabled = section.get<bool>("enabled", {.fallback = true});
    member.velocities = read_velocities(section);
    if (has_model_ && !member.velocities.empty()) {
      throw section.error("velocity", "with a [model], the velocity is a result: remove this key",
                          RecipeError::Fault::key);
    }
    member.binding.read_parameters(around_.couplings);
    if (member.velocities.empty()) {
      member.velocities = velocities_;
    }
    if (to_solve && member.enabled && !has_model_ && member.velocities.empty()) {
      throw shape_.front().section().error("velocity", "this key is required");
    }
  }
  if (to_solve && std::none_of(strategies_.begin(), strategies_.end(),
                               [](const Member& member) { return member.enabled; })) {
    throw root_.error("strategy", "the recipe needs an enabled [strategy.LABEL] table" +
                                      suggestion("", registry_.names(Kind::strategy)));
  }
}

}  // namespace wallflow::framework
