#include "cli/commands.hpp"

#include <unistd.h>

#include <cerrno>

#include "base/files.hpp"
#include "base/log.hpp"
#include "base/strings.hpp"

namespace wallflow::framework {

Recipe recipe_of(const Arguments& arguments) {
  Recipe recipe = read_recipe(arguments.recipe);
  recipe.command = arguments.stage;
  for (const std::string& assignment : arguments.overrides) {
    recipe.set(assignment);
  }
  if (arguments.budget) {
    recipe.set("budget=true");
  }
  return recipe;
}

std::filesystem::path folder_of(const Arguments& arguments, const Recipe& recipe) {
  return arguments.out.empty() ? "results/" + recipe.name : arguments.out;
}

void print(const std::string& text) {
  if (!write_all(STDOUT_FILENO, text) && errno != EPIPE) {
    fail_to_write("to standard output");
  }
}

std::string markdown_text(const std::string& text) {
  std::string escaped;
  bool in_code = false;
  for (const char c : text) {
    in_code = in_code != (c == '`');
    if (c == '|' || (!in_code && (c == '*' || c == '<'))) {
      escaped += '\\';
    }
    escaped += c;
  }
  return escaped;
}

void log_warnings(const std::vector<std::string>& warnings, std::size_t first) {
  for (std::size_t i = first; i < warnings.size(); ++i) {
    log_warning(printable(warnings[i]));
  }
}

}  // namespace wallflow::framework
