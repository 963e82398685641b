// The command of each stage, such as wallflow run.
#include "base/log.hpp"
#include "base/strings.hpp"
#include "cli/commands.hpp"
#include "cli/progress.hpp"
#include "pipeline/solve.hpp"

namespace wallflow::framework {
namespace {

void log_failures(const Results& results) {
  constexpr std::size_t shown = 10;
  const std::vector<std::string> lines = results.failures();
  for (std::size_t i = 0; i < std::min(lines.size(), shown); ++i) {
    log_error(printable(lines[i]));
  }
  if (lines.size() > shown) {
    log_error(std::to_string(lines.size() - shown) + " more failed: summary.json has each cause");
  }
}

}  // namespace

int stage_command(const Arguments& arguments) {
  const Recipe recipe = recipe_of(arguments);
  const Plan plan = make_plan(recipe);
  log_warnings(plan.warnings);
  const std::filesystem::path folder = folder_of(arguments, recipe);
  const Results results = solve_plan(plan, folder, progress_bar());
  log_warnings(results.warnings, plan.warnings.size());
  log_failures(results);
  print(summary_of(results));
  log_notice("the results are in " + folder.string());
  return results.ok() ? 0 : 1;
}

}  // namespace wallflow::framework
