// wallflow check
#include "base/log.hpp"
#include "base/strings.hpp"
#include "cli/commands.hpp"
#include "pipeline/stage.hpp"

namespace wallflow::framework {

int check_command(const Arguments& arguments) {
  const Plan plan = make_plan(recipe_of(arguments));
  for (const std::string& note : plan.notes) {
    log_notice(printable(note));
  }
  log_warnings(plan.warnings);
  for (const Case& one : plan.cases) {
    if (one.failure) {
      throw Failure(*one.failure);
    }
    check_own_variations(one);
    for (const PreparedStrategy& strategy : one.strategies) {
      if (strategy.failure) {
        throw Failure(*strategy.failure);
      }
    }
  }
  print(plan.resolved);
  return 0;
}

}  // namespace wallflow::framework
