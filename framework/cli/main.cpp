// The command line's grammar and the exit status. The only file that sees CLI11.
#include <CLI/CLI.hpp>
#include <csignal>

#include "base/limits.hpp"
#include "base/log.hpp"
#include "base/parallel.hpp"
#include "base/platform/system.hpp"
#include "base/strings.hpp"
#include "cli/commands.hpp"
#include "data/budget.hpp"
#include "pipeline/stage.hpp"

namespace wallflow::framework {
namespace {

using Command = int (*)(const Arguments&);

class Grammar {
 public:
  Grammar() {
    app_.set_version_flag("--version", "wallflow " WALLFLOW_VERSION);
    app_.require_subcommand(0, 1);
    app_.footer("Exit status: 0 done; 1 a calculation failed; 2 the input is wrong.");

    for (const Stage* stage : stages()) {
      const Stage::About& about = stage->about();
      CLI::App* command = with_recipe(add(about.command, about.help, stage_command));
      command->callback([&] { arguments_.stage = about.command; })
          ->add_option("--out", arguments_.out, "The result folder (default: results/RECIPE)")
          ->type_name("DIR");
      if (budget_schema(*about.tables.front())) {
        add_budget_flag(command);
      }
    }
    add_budget_flag(
        with_recipe(add("check", "Check a recipe and print it with every default", check_command)));

    CLI::App* example =
        add("example", "List the shipped recipes, or copy one here", example_command);
    example->add_option("name", arguments_.plugin, "The recipe to copy, with its files");
    example->add_option("--out", arguments_.out, "The folder (default: this one)")
        ->type_name("DIR");

    add_scans();

    CLI::App* compare = add("compare", "Set stored results or scans side by side", compare_command);
    compare->add_option("folders", arguments_.folders, "Result folders; the first is the reference")
        ->required();
    compare->add_option("--out", arguments_.out, "Write a page too: a folder, or a .html file")
        ->type_name("PATH");
    CLI::App* report = add("report", "Redraw a result folder's report", report_command);
    report->add_option("folder", arguments_.folders, "A result folder")
        ->required()
        ->expected(1)
        ->allow_extra_args(false);
    report->add_option("--reference", arguments_.reference, "Measure deviations from this strategy")
        ->type_name("LABEL");

    CLI::App* wallgo = with_recipe(
        add("export-wallgo", "Write collision files for WallGo", export_wallgo_command));
    wallgo->add_option("--basis", arguments_.basis, "WallGo's momentum grid size N (default: 11)")
        ->check(CLI::Range(3, limits::wallgo_basis));
    wallgo
        ->add_option("--out", arguments_.out,
                     "The folder (default: results/RECIPE/CollisionOutput_N11, for N = 11)")
        ->type_name("DIR");

    CLI::App* plugins = add("plugins", "List the plugins, or describe one", plugins_command);
    plugins->add_option("name", arguments_.plugin, "The plugin to describe");
    plugins->add_flag("--markdown", arguments_.markdown, "Write as the manual's reference page");

    add("columns", "Describe the columns of the result files", columns_command)
        ->add_flag("--markdown", arguments_.markdown, "Write as the manual's reference page");

    CLI::App* scaffold =
        add("new-plugin", "Write a folder with a plugin that builds and runs", new_plugin_command);
    scaffold
        ->add_option("kind", arguments_.kind, "One that `wallflow plugins` lists, such as species")
        ->required();
    scaffold->add_option("name", arguments_.plugin, "The plugin's name")->required();
    scaffold->add_option("--out", arguments_.out, "The folder (default: NAME)")->type_name("DIR");
  }

  int execute(int count, char** words) {
    if (count > 1 && words[1][0] != '-' && !commands_.contains(words[1])) {
      std::vector<std::string> names;
      for (const auto& [name, command] : commands_) {
        if (!app_.get_subcommand(name)->get_group().empty()) {
          names.push_back(name);
        }
      }
      throw InputError("there is no command '" + std::string(words[1]) + "'" +
                       suggestion(words[1], names));
    }
    try {
      app_.parse(count, words);
    } catch (const CLI::Success& request) {
      return app_.exit(request);
    } catch (const CLI::ParseError& error) {
      throw InputError(std::string(error.what()) + " (see --help)");
    }
    if (app_.get_subcommands().empty()) {
      throw InputError("name a command\n" + app_.help());
    }
    int status = 0;
    const Command command = commands_.at(app_.get_subcommands().front()->get_name());
    with_threads(arguments_.threads, [&] { status = command(arguments_); });
    return status;
  }

 private:
  CLI::App* add(const std::string& name, const std::string& help, Command command) {
    commands_[name] = command;
    return app_.add_subcommand(name, help);
  }

  void add_scans() {
    CLI::App* scan =
        with_recipe(add("scan", "Solve a recipe at each row of a table", scan_command));
    scan->add_option("points", arguments_.points, "A table whose columns are recipe keys")
        ->required();
    scan->add_option("--out", arguments_.out, "The folder (default: results/RECIPE-POINTS)")
        ->type_name("DIR");
    scan->add_option("--stage", arguments_.stage,
                     "The command to run at each point (default: the one that suits the recipe)")
        ->type_name("COMMAND");
    scan->add_option("--shard", arguments_.shard, "Solve only the I-th of N shares of the points")
        ->type_name("I/N");
    scan->add_option("--time-limit", arguments_.time_limit, "For each point (default: 600)")
        ->type_name("SECONDS");
    scan->add_flag("--retry-failed", arguments_.retry_failed, "Solve the failed points again");
    add_budget_flag(scan);
    add("scan-worker", "", scan_worker_command)->group("");

    CLI::App* merge = add("merge", "Join the shards of a scan into scan.tsv", merge_command);
    merge->add_option("folders", arguments_.folders, "The shards' folder, or folders")->required();
    merge->add_option("--out", arguments_.out, "The folder (default: the first)")->type_name("DIR");
  }

  void add_budget_flag(CLI::App* command) {
    command->add_flag("--budget", arguments_.budget, "Also find what the physics leaves uncertain");
  }

  CLI::App* with_recipe(CLI::App* command) {
    command->add_option("recipe", arguments_.recipe, "A TOML file")->required();
    command->add_option("--set", arguments_.overrides, "Override a key, as in wall.velocity=0.4")
        ->type_name("KEY=VALUE")
        ->allow_extra_args(false);
    command->add_option("--threads", arguments_.threads, "At most this many (default: all cores)")
        ->check(CLI::Range(1, limits::threads));
    return command;
  }

  CLI::App app_{"From a model to its bubble wall's speed and its gravitational waves", "wallflow"};
  Arguments arguments_;
  std::map<std::string, Command> commands_;
};

}  // namespace
}  // namespace wallflow::framework

int main(int count, char** words) {
  using namespace wallflow::framework;
  // A closed pipe or a limit on file size then shows as a failed write, which is handled.
  std::signal(SIGPIPE, SIG_IGN);
  std::signal(SIGXFSZ, SIG_IGN);
  keep_freed_memory();
  try {
    log_to_standard_error();
    return Grammar().execute(count, words);
  } catch (const wallflow::InputError& error) {
    log_error(error.what());
    return 2;
  } catch (const std::bad_alloc&) {
    log_error("out of memory");
    return 1;
  } catch (const std::exception& error) {
    log_error(error.what());
    return 1;
  }
}
