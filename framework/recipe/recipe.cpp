#include "recipe/recipe.hpp"

#include "base/files.hpp"
#include "base/limits.hpp"
#include "base/strings.hpp"
#include "wallflow/internal/text.hpp"

namespace wallflow::framework {
namespace fs = std::filesystem;

void Recipe::set(std::string_view typed) {
  const std::string assignment = internal::decode_text(typed, "--set");
  const std::string origin = "--set " + printable(assignment);
  const std::size_t equals = assignment.find('=');
  if (equals == std::string_view::npos) {
    throw RecipeError(origin, "expected KEY=VALUE, such as wall.velocity=0.4");
  }
  Node value = parse_value(assignment.substr(equals + 1), origin);
  value.folder = fs::current_path();
  overrides.push_back(nest(parse_key(assignment.substr(0, equals), origin), std::move(value)));
}

Recipe Recipe::with(const std::vector<Node>& more) const {
  Recipe copy = *this;
  copy.overrides.insert(copy.overrides.end(), more.begin(), more.end());
  return copy;
}

Recipe read_recipe(const fs::path& file) {
  return parse_recipe(read_user_text(file, limits::recipe_bytes), file);
}

Recipe parse_recipe(std::string_view text, const fs::path& file) {
  return {.root = parse_toml(text, file.string()),
          .folder = fs::absolute(file).parent_path(),
          .name = file.stem()};
}

void check_label(const Node& table, const std::string& path) {
  if (!table.is_table()) {
    throw RecipeError(table.origin, path + ": expected a table, as in [" + path + "]",
                      RecipeError::Fault::key);
  }
  if (table.key.empty() || table.key.size() > limits::label_bytes ||
      table.key.find('\0') != std::string::npos) {
    throw RecipeError(table.origin, "a label needs 1 to " + std::to_string(limits::label_bytes) +
                                        " bytes, none of them zero");
  }
}

}  // namespace wallflow::framework
