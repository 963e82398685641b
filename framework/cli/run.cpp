// wallflow run and wallflow velocity
#include "base/log.hpp"
#include "base/strings.hpp"
#include "cli/commands.hpp"
#include "cli/progress.hpp"
#include "output/files.hpp"
#include "report/report.hpp"
#include "run/friction.hpp"
#include "velocity/velocity.hpp"

namespace wallflow::framework {
namespace {

void log_failures(const Results& results) {
  constexpr std::size_t shown = 10;
  const std::vector<std::string> lines = failures_of(results);
  for (std::size_t i = 0; i < std::min(lines.size(), shown); ++i) {
    log_error(printable(lines[i]));
  }
  if (lines.size() > shown) {
    log_error(std::to_string(lines.size() - shown) + " more failed: summary.json has each cause");
  }
}

template <class Solve>
int solve_and_write(const Arguments& arguments, const Solve& solve) {
  const Recipe recipe = recipe_of(arguments);
  const Plan plan = make_plan(recipe);
  log_warnings(plan.warnings);
  OutputFolder folder(folder_of(arguments, recipe));
  const Results results = solve(plan);
  log_warnings(results.warnings, plan.warnings.size());
  log_failures(results);
  write_results(results, folder);
  print(terminal_summary(results));
  log_notice("the results are in " + folder.path().string());
  return results.ok() ? 0 : 1;
}

}  // namespace

int run_command(const Arguments& arguments) {
  return solve_and_write(arguments,
                         [](const Plan& plan) { return solve_frictions(plan, progress_bar()); });
}

int velocity_command(const Arguments& arguments) {
  return solve_and_write(arguments,
                         [](const Plan& plan) { return solve_velocities(plan, progress_bar()); });
}

}  // namespace wallflow::framework
