#include "pipeline/stage.hpp"

#include <algorithm>

#include "base/strings.hpp"
#include "report/overview.hpp"

namespace wallflow::framework {

bool Stage::suits(const Node& one_case) const {
  return std::ranges::any_of(about_.keys,
                             [&](const std::string& key) { return one_case.find(key) != nullptr; });
}

std::string Stage::summary(const Results& results, const std::string& /*reference*/) const {
  TextTable table = overview(flattened(results.tables.front()), true);
  table.title = about_.heading;
  return to_text({table});
}

std::vector<Chapter> Stage::chapters(const Results& results,
                                     const std::string& /*reference*/) const {
  const Table flat = flattened(results.tables.front());
  return {{.heading = about_.heading,
           .figures = {against_keys(flat.schema.file, {{"", flat}})},
           .tables = {overview(flat, true)}}};
}

std::vector<TextTable> Stage::compare(const std::vector<Named<Results>>& runs) const {
  return {side_by_side(about_.heading, first_tables(runs))};
}

Run Stage::begin(const Plan& plan, Detail detail, Progress progress) const {
  Run run{plan,
          detail,
          std::move(progress),
          {.version = WALLFLOW_VERSION,
           .command = plan.command,
           .title = plan.title,
           .recipe = plan.resolved,
           .tables = empty_tables(),
           .warnings = plan.warnings,
           .citations = plan.citations,
           .threads = thread_count()}};
  for (const Case& one : plan.cases) {
    run.results.cases.push_back({.label = one.label,
                                 .temperature = one.has_temperature && !about_.finds_temperature
                                                    ? one.temperature
                                                    : not_a_number,
                                 .plugins = one.plugins});
  }
  return run;
}

std::vector<Table> Stage::empty_tables() const {
  std::vector<Table> tables;
  for (const Schema* schema : about_.tables) {
    if (schema->storage != Schema::Storage::derived) {
      tables.push_back({*schema});
    }
  }
  return tables;
}

Table Stage::flat_table(const Schema& schema, const Results& results) const {
  return schema.storage == Schema::Storage::derived ? flattened({schema, derive(schema, results)})
                                                    : flattened(results.table(schema));
}

const Stage& stage_named(const std::string& command) {
  std::vector<std::string> commands;
  for (const Stage* stage : stages()) {
    if (commands.emplace_back(stage->about().command) == command) {
      return *stage;
    }
  }
  throw InputError("this wallflow has no stage " + internal::in_quotes(command) +
                   suggestion(command, commands));
}

std::vector<std::string> top_level_keys() {
  std::vector<std::string> keys = {"title", "plugin_path", "plasma",     "couplings",  "model",
                                   "wall",  "species",     "process",    "collisions", "strategy",
                                   "case",  "budget",      "uncertainty"};
  for (const Stage* stage : stages()) {
    for (const std::string& key : stage->about().keys) {
      keys.insert(keys.end(), std::ranges::count(keys, key) == 0 ? 1 : 0, key);
    }
  }
  return keys;
}

Plan make_plan(const Recipe& recipe, PlanOptions options) {
  const std::vector<Node> trees = split_cases(recipe);
  const Stage* chosen = stages().front();
  for (const Stage* stage : stages()) {
    chosen = stage->suits(trees.front()) ? stage : chosen;
  }
  chosen = recipe.command.empty() ? chosen : &stage_named(recipe.command);
  // One recipe may serve several commands, so the other stages' keys are checked too.
  const auto read = [chosen](Section& root, const Subjects& subjects,
                             std::vector<std::string>& warnings) {
    std::vector<std::string> seen = chosen->about().keys;
    std::any settings = chosen->read_keys(root, subjects, warnings);
    for (const Stage* stage : stages()) {
      const std::vector<std::string>& keys = stage->about().keys;
      if (std::ranges::any_of(keys, [&](const std::string& key) {
            return root.take(key) != nullptr && std::ranges::count(seen, key) == 0;
          })) {
        stage->read_keys(root, subjects, warnings);
        seen.insert(seen.end(), keys.begin(), keys.end());
      }
    }
    return settings;
  };
  const Stage::About& about = chosen->about();
  std::vector<PluginTable> plugins = about.plugins;
  for (const Stage* stage : stages()) {
    for (PluginTable table : stage->about().plugins) {
      if (std::ranges::count(plugins, table.kind, &PluginTable::kind) == 0) {
        table.fallback = PluginTable::Default::unused;
        plugins.push_back(table);
      }
    }
  }
  return read_plan(recipe, trees,
                   {about.command, about.needs_wall, top_level_keys(), read, plugins},
                   std::move(options));
}

}  // namespace wallflow::framework
