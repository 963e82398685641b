// wallflow compare
#include "cli/commands.hpp"
#include "report/comparison.hpp"
#include "report/velocity.hpp"
#include "results/layout.hpp"

namespace wallflow::framework {

int compare_command(const Arguments& arguments) {
  std::vector<NamedResults> runs;
  for (const std::string& folder : arguments.folders) {
    runs.push_back({folder, read_results(folder)});
  }
  const bool velocities = !runs.front().results.walls.empty();
  for (const NamedResults& run : runs) {
    if (run.results.walls.empty() == velocities) {
      throw InputError(runs.front().name + " and " + run.name +
                       " cannot be compared: one holds frictions and the other a wall's velocity");
    }
  }
  print(to_text(velocities ? velocity_tables(runs) : friction_tables(runs)));
  return 0;
}

}  // namespace wallflow::framework
