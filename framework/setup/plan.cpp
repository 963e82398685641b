#include "setup/plan.hpp"

#include <algorithm>
#include <deque>

#include "base/limits.hpp"
#include "base/strings.hpp"
#include "setup/case_builder.hpp"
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

/// A coupling is known if any case reads it.
void check_couplings(const std::deque<CaseBuilder>& builders) {
  std::set<std::string> known;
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

/// All that `Case::at_temperature` needs, for as long as a case lives.
struct Source {
  Recipe recipe;
  Demands demands;
  PlanOptions options;

  [[nodiscard]] Case at(Node tree, double temperature) const {
    merge(tree, nest({"plasma", "temperature"}, Node::of(temperature)));
    Section root(&tree, "", recipe.root.origin, recipe.folder);
    Registry registry;
    load_plugins(recipe, root, registry);
    CaseBuilder builder(root, tree.key, registry, demands, options.to_solve);
    return built(builder, options);
  }
};

}  // namespace

Plan read_plan(const Recipe& recipe, const std::vector<Node>& trees, const Demands& demands,
               PlanOptions options) {
  const internal::SerialBlas serial;
  const internal::QuietGsl quiet;
  if (!options.cache) {
    options.cache = make_integral_cache();
  }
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

  const auto source = std::make_shared<const Source>(Source{recipe, demands, options});
  std::vector<Node> resolved;
  for (CaseBuilder& builder : builders) {
    try {
      const Node& tree = trees[plan.cases.size()];
      plan.cases.emplace_back(built(builder, options)).at_temperature =
          [source, tree](double temperature) { return source->at(tree, temperature); };
    } catch (const RecipeError& error) {
      if (trees.size() == 1) {
        throw;
      }
      throw error.in_case(trees[plan.cases.size()].key);
    }
    resolved.push_back(plan.cases.back().resolved);
    gather(builder, plan);
  }
  check_couplings(builders);
  plan.resolved = to_toml(join_cases(recipe, resolved));
  return plan;
}

}  // namespace wallflow::framework
