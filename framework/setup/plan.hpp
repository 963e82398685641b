// A recipe, checked, with its plugins prepared: all that is needed to solve it.
#pragma once

#include <any>
#include <functional>
#include <memory>
#include <optional>
#include <string>
#include <vector>

#include "data/results.hpp"
#include "physics/collisions/operator.hpp"
#include "recipe/key_survey.hpp"
#include "recipe/recipe.hpp"
#include "recipe/section.hpp"
#include "wallflow/model.hpp"
#include "wallflow/profile.hpp"
#include "wallflow/shape.hpp"
#include "wallflow/species.hpp"
#include "wallflow/strategy.hpp"

namespace wallflow::framework {

/// One table of the recipe and its prepared plugin.
template <class Interface>
struct PreparedPlugin {
  std::string label;
  std::string who;    ///< for `guarded`: "the species plugin 'top'"
  std::string where;  ///< for a RecipeError: "my.toml:12: species.top"
  std::shared_ptr<const Interface> plugin;
};

struct PreparedSpecies : PreparedPlugin<Species> {
  SpeciesInfo info;
  std::optional<double> collision_states = {};  ///< where the processes count other than `info`

  [[nodiscard]] SpeciesInfo in_collisions() const {
    return {info.label, info.statistics, collision_states.value_or(info.states), info.perturbed};
  }
};

struct PreparedStrategy : PreparedPlugin<Strategy> {
  std::vector<double> velocities;  ///< its own or the wall's; empty where a model sets the wall
  std::optional<Failure> failure;  ///< its plugin failed in `prepare`
};

struct PreparedTheory;

/// Radiation that shares only the expansion with the model's plasma.
struct DecoupledSector {
  double states = 0;
  double ratio = 1;  ///< of its temperature to the plasma's
};

/// Another choice of physics for a case.
struct Variation {
  std::string source;         ///< its row of the budget
  std::string change = {};    ///< in words, or as the recipe would say it
  Node tree = {};             ///< the whole case, changed
  std::string obstacle = {};  ///< why it cannot be tried, if it cannot
  bool is_own = false;        ///< from an [uncertainty] table
  bool needs_strategy = false;
};

struct Plan;

struct Case {
  std::string label;
  double temperature = 0;       ///< in GeV
  bool has_temperature = true;  ///< if not, `temperature` is a stand-in for checking the recipe
  DecoupledSector decoupled;
  bool has_model = false;
  PreparedPlugin<Model> model;   ///< with a model
  PreparedPlugin<Shape> shape;   ///< and with it
  PreparedPlugin<Profile> wall;  ///< without one
  std::vector<std::string> fields;
  std::vector<PreparedSpecies> species;      ///< in the recipe's order, as outputs list them
  std::vector<PreparedStrategy> strategies;  ///< in the recipe's order
  std::shared_ptr<const Collisions> collisions;
  std::shared_ptr<const PreparedTheory> theory;  ///< null without a [theory]
  /// A plugin threw while the case was prepared, so all its points fail. Only the labels, the
  /// velocities and `info.perturbed` are then valid.
  std::optional<Failure> failure;

  /// With a profile: the problem on that wall, lacking only its flow.
  Problem problem;
  std::any settings;  ///< what the stage read from its own keys
  std::vector<PluginRecord> plugins;
  Node resolved;  ///< the case's whole recipe, with every default filled in

  /// With a model: the case prepared anew, since any plugin may have read the temperature.
  std::function<Case(double temperature)> at_temperature;
  bool has_budget = false;
  std::vector<Variation> variations;  ///< with no budget, only the recipe's own
  /// The plan of a variation's tree.
  std::function<Plan(const Node& tree)> plan_for;
  /// Those of the stages' own tables.
  std::vector<std::pair<Kind, PreparedPlugin<Plugin>>> stage_plugins;

  template <class Interface>
  [[nodiscard]] std::vector<PreparedPlugin<Interface>> plugins_of() const {
    std::vector<PreparedPlugin<Interface>> found;
    for (const auto& [kind, one] : stage_plugins) {
      if (kind == Interface::kind) {
        found.push_back(
            {one.label, one.who, one.where, std::static_pointer_cast<const Interface>(one.plugin)});
      }
    }
    return found;
  }
};

struct Plan {
  std::string command;  ///< of its stage
  std::string title;
  std::string origin;  ///< the recipe's first line, for messages
  std::vector<Case> cases;
  std::string resolved;  ///< TOML
  std::vector<std::string> warnings;
  std::vector<Reference> citations;
  std::vector<std::string> files;  ///< that its plugins read
  std::vector<std::string> notes;  ///< how they read them

  /// Whether the wall is a result. All cases agree.
  [[nodiscard]] bool has_model() const { return cases.front().has_model; }
};

struct PlanOptions {
  /// Shared by the plans of a scan, so that they reuse collision integrals. Null for a new one.
  std::shared_ptr<IntegralCache> cache = {};
  /// False where only the species and collisions matter: strategies and velocities may be absent.
  bool to_solve = true;
  /// If set, the keys are read but no plugin is prepared, and every point fails with this.
  std::optional<Failure> outline = {};
  /// If set, it gets every dotted key that the recipe's tables take, and none is then required.
  KeySurvey* survey = nullptr;
};

/// What a stage's keys may refer to.
struct Subjects {
  struct Strategy {
    std::string label;
    std::vector<double> velocities;  ///< empty if it is disabled, or if a model sets the wall
  };
  std::vector<Strategy> strategies;
  std::vector<std::string> species;
  bool has_model = false;
  std::string command = {};  ///< of the stage that will run
};

/// A top-level table in which a stage's plugins are named.
struct PluginTable {
  Kind kind;
  bool labelled = false;  ///< it holds a table for each plugin
  bool (*is_default)(const Plugin&) = nullptr;
  /// What becomes of the default plugin, where a recipe lacks the table.
  enum class Default { unused, unlisted, listed } fallback = Default::listed;

  template <class Interface>
  static PluginTable of(bool labelled, Default fallback = Default::listed) {
    return {Interface::kind, labelled,
            [](const Plugin& one) { return static_cast<const Interface&>(one).is_default(); },
            fallback};
  }
};

/// What the stages ask of a recipe.
struct Demands {
  std::string command;
  bool wall = true;
  std::vector<std::string> keys;  ///< all that its top level may hold
  std::function<std::any(Section& root, const Subjects&, std::vector<std::string>& warnings)> read;
  std::vector<PluginTable> plugins = {};
};

/// Throws InputError if one of the recipe's own variations is no valid recipe.
void check_own_variations(const Case& one);

/// From the recipe's cases, as `split_cases` gives them.
Plan read_plan(const Recipe& recipe, const std::vector<Node>& trees, const Demands& demands,
               PlanOptions options);

}  // namespace wallflow::framework
