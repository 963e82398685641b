#include "library/solve.hpp"

#include "base/guard.hpp"
#include "output/files.hpp"
#include "run/friction.hpp"
#include "velocity/velocity.hpp"

namespace wallflow::framework {

Results solve_plan(const Plan& plan, Goal goal, const std::optional<std::filesystem::path>& out,
                   const Progress& progress) {
  std::optional<OutputFolder> folder;
  if (out) {
    folder.emplace(*out);
  }
  Results results =
      goal == Goal::velocity ? solve_velocities(plan, progress) : solve_frictions(plan, progress);
  if (folder) {
    stop_if_requested();
    write_results(results, *folder);
  }
  return results;
}

}  // namespace wallflow::framework
