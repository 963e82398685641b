// wallflow compare
#include "cli/commands.hpp"
#include "report/comparison.hpp"
#include "results/layout.hpp"

namespace wallflow::framework {

int compare_command(const Arguments& arguments) {
  std::vector<NamedResults> runs;
  for (const std::string& folder : arguments.folders) {
    runs.push_back({folder, read_results(folder)});
  }
  print(to_text(friction_tables(runs)));
  return 0;
}

}  // namespace wallflow::framework
