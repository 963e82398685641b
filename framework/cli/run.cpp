// wallflow run and wallflow velocity
#include "base/log.hpp"
#include "base/strings.hpp"
#include "cli/commands.hpp"
#include "cli/progress.hpp"
#include "library/solve.hpp"
#include "report/report.hpp"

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

int solve_and_tell(const Arguments& arguments, Goal goal) {
  const Recipe recipe = recipe_of(arguments);
  const Plan plan = make_plan(recipe);
  log_warnings(plan.warnings);
  const std::filesystem::path folder = folder_of(arguments, recipe);
  const Results results = solve_plan(plan, goal, folder, progress_bar());
  log_warnings(results.warnings, plan.warnings.size());
  log_failures(results);
  print(terminal_summary(results));
  log_notice("the results are in " + folder.string());
  return results.ok() ? 0 : 1;
}

}  // namespace

int run_command(const Arguments& arguments) { return solve_and_tell(arguments, Goal::friction); }

int velocity_command(const Arguments& arguments) {
  return solve_and_tell(arguments, Goal::velocity);
}

}  // namespace wallflow::framework
