#include "setup/plan.hpp"

#include <algorithm>
#include <deque>

#include "base/limits.hpp"
#include "base/strings.hpp"
#include "setup/case_builder.hpp"
#include "setup/stored_integrals.hpp"
#include "wallflow/internal/gsl.hpp"
#include "wallflow/internal/matrix.hpp"
#include "wallflow/internal/text.hpp"

namespace wallflow::framework {
namespace fs = std::filesystem;
namespace {

/// Loads the folders of `plugin_path`, and records them as absolute paths.
void load_plugins(const Recipe& recipe, Section& root, Registry& registry) {
  auto folders = root.get<std::vector<std::string>>("plugin_path", {.optional = true});
  const Node* given = root.take("plugin_path");
  try {
    for (std::string& folder : folders) {
      folder = locate(folder, recipe.folder, *given);
      registry.add_folder(folder);
    }
  } catch (const InputError& error) {
    throw root.error("plugin_path", error.what());
  }
  if (given != nullptr) {
    root.record("plugin_path", to_node(folders));
  }
  for (const PluginEntry& entry : recipe.plugins) {
    registry.add(entry);
  }
}

void add_new(std::vector<std::string>& list, const std::string& item) {
  if (std::find(list.begin(), list.end(), item) == list.end()) {
    list.push_back(item);
  }
}

void gather(const CaseBuilder& builder, Plan& plan) {
  for (const std::string& warning : builder.surroundings().warnings) {
    add_new(plan.warnings, warning);
  }
  for (const std::string& note : builder.surroundings().notes) {
    add_new(plan.notes, note);
  }
  for (const std::string& file : builder.files()) {
    add_new(plan.files, file);
  }
  for (const Reference& reference : builder.citations()) {
    if (std::none_of(plan.citations.begin(), plan.citations.end(),
                     [&](const Reference& cited) { return cited.key == reference.key; })) {
      plan.citations.push_back(reference);
    }
  }
}

/// A coupling is known if any case reads it. Adds those to `known`.
void check_couplings(const std::deque<CaseBuilder>& builders, std::set<std::string>& known) {
  for (const CaseBuilder& builder : builders) {
    if (!builder.all_prepared()) {
      return;
    }
    known.merge(builder.surroundings().couplings.known());
  }
  for (const CaseBuilder& builder : builders) {
    builder.surroundings().couplings.check_known(known);
  }
}

Case built(CaseBuilder& builder, const PlanOptions& options) {
  Case one = builder.build(options);
  builder.add_stage_plugins(one);
  return one;
}

/// All that is needed to prepare a case anew, for as long as it lives.
struct Source {
  Recipe recipe;
  Demands demands;
  PlanOptions options;
  std::set<std::string> couplings = {};  ///< that some case of the recipe reads

  [[nodiscard]] Case at(Node tree, double temperature) const {
    merge(tree, nest({"plasma", "temperature"}, Node::of(temperature)));
    Section root(&tree, "", recipe.root.origin, recipe.folder);
    Registry registry;
    load_plugins(recipe, root, registry);
    CaseBuilder builder(root, tree.key, registry, demands, options.to_solve);
    return built(builder, options);
  }
};

Plan plan_of(Source given, const std::vector<Node>& trees) {
  const internal::SerialBlas serial;
  const internal::QuietGsl quiet;
  const auto source = std::make_shared<Source>(std::move(given));
  const Recipe& recipe = source->recipe;
  const Demands& demands = source->demands;
  const PlanOptions& options = source->options;
  Plan plan{.command = demands.command, .origin = recipe.root.origin};
  Registry registry;

  std::deque<CaseBuilder> builders;
  std::size_t points = 0;
  for (const Node& tree : trees) {
    Section root(&tree, "", plan.origin, recipe.folder, options.survey);
    plan.title =
        root.get<std::string>("title", {.fallback = internal::decode_text(recipe.name, "title")});
    load_plugins(recipe, root, registry);
    if ((tree.find("model") == nullptr) != (trees.front().find("model") == nullptr)) {
      throw root.error("model", "either every case has a model or none has");
    }
    points += builders.emplace_back(root, tree.key, registry, demands, options.to_solve).points();
    if (points > limits::points) {
      throw RecipeError(plan.origin, "cases × strategies × velocities may be at most " +
                                         std::to_string(limits::points));
    }
  }

  for (CaseBuilder& builder : builders) {
    try {
      const Node& tree = trees[plan.cases.size()];
      Case& one = plan.cases.emplace_back(built(builder, options));
      one.at_temperature = [source, tree](double t) { return source->at(tree, t); };
      one.plan_for = [source](const Node& varied) { return plan_of(*source, {varied}); };
    } catch (const RecipeError& error) {
      if (trees.size() == 1) {
        throw;
      }
      throw error.in_case(trees[plan.cases.size()].key);
    }
    gather(builder, plan);
  }
  check_couplings(builders, source->couplings);
  return plan;
}

}  // namespace

void check_own_variations(const Case& one) {
  for (const Variation& variation : one.variations) {
    if (variation.is_own) {
      one.plan_for(variation.tree);
    }
  }
}

Plan read_plan(const Recipe& recipe, const std::vector<Node>& trees, const Demands& demands,
               PlanOptions options) {
  options.cache = options.cache ? options.cache : make_lasting_cache();
  Plan plan = plan_of({recipe, demands, options}, trees);
  std::vector<Node> resolved;
  for (const Case& one : plan.cases) {
    resolved.push_back(one.resolved);
    if (one.has_budget && !options.outline && options.survey == nullptr) {
      check_own_variations(one);
    }
  }
  plan.resolved = to_toml(join_cases(recipe, resolved));
  return plan;
}

}  // namespace wallflow::framework
