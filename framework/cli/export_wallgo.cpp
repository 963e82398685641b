// wallflow export-wallgo
#include "base/log.hpp"
#include "cli/commands.hpp"
#include "export/wallgo_files.hpp"
#include "pipeline/stage.hpp"

namespace wallflow::framework {

int export_wallgo_command(const Arguments& arguments) {
  const std::string basis = std::to_string(arguments.basis);
  if (arguments.basis % 2 == 0) {
    throw InputError("--basis " + basis + ": WallGo takes only odd sizes");
  }
  const Recipe recipe = recipe_of(arguments);
  Plan plan = make_plan(recipe, {.to_solve = false});
  const std::vector<std::string> names = wallgo_file_names(plan, plan.warnings);
  log_warnings(plan.warnings);
  const std::filesystem::path path = folder_of(arguments, recipe);
  OutputFolder folder(arguments.out.empty() ? path / ("CollisionOutput_N" + basis) : path,
                      OutputFolder::Mode::extend);
  add_wallgo_files(plan, static_cast<std::size_t>(arguments.basis), folder);
  folder.commit();
  for (const std::string& name : names) {
    print((folder.path() / name).string() + "\n");
  }
  return 0;
}

}  // namespace wallflow::framework
