#include "scan/continuation.hpp"

#include "base/log.hpp"
#include "base/strings.hpp"

namespace wallflow::framework {
namespace {

using internal::in_quotes;
using internal::listed;
using ByName = ScanHead::ByName;

void add_values(const Node& table, const std::string& path, ByName& values) {
  for (const Node& child : table.children) {
    if (child.is_table() && !child.children.empty()) {
      add_values(child, path + toml_key(child.key) + ".", values);
    } else {
      values[path + toml_key(child.key)] = toml_value(child);
    }
  }
}

/// The names that both have, with different values.
Texts changed(const ByName& before, const ByName& now) {
  Texts names;
  for (const auto& [name, value] : before) {
    if (now.contains(name) && now.at(name) != value) {
      names.push_back(in_quotes(name));
    }
  }
  return names;
}

std::string recipe_difference(const ByName& before, const ByName& now, bool shared_keys_only) {
  ByName all = before;
  all.insert(now.begin(), now.end());
  const auto value = [](const ByName& values, const std::string& key) {
    return values.contains(key) ? in_quotes(values.at(key)) : "not given";
  };
  Texts parts;
  for (const auto& [key, any] : all) {
    const bool shared = before.contains(key) && now.contains(key);
    if (shared ? before.at(key) != now.at(key) : !shared_keys_only) {
      parts.push_back(key + " was " + value(before, key) + " and is now " + value(now, key));
    }
  }
  return listed(parts);
}

std::string table_difference(const ScanInput& stored, const ScanInput& wanted) {
  const ScanHead& before = stored.head;
  if (before.names != wanted.head.names) {
    return "its columns are " + listed(before.names) + ", and not " + listed(wanted.head.names);
  }
  const auto next_stored = stored.rows();
  const auto next_wanted = wanted.rows();
  for (std::size_t row = 0; row < std::min(before.size, wanted.head.size); ++row) {
    const Texts cells = next_stored().cells;
    const InputRow now = next_wanted();
    for (std::size_t i = 0; i < before.names.size(); ++i) {
      const bool same_number =
          before.roles.at(i) == 'k' && number_in(cells.at(i)) == number_in(now.cells[i]);
      if (printable(cells.at(i)) != printable(now.cells[i]) && !same_number) {
        return "its row " + std::to_string(row + 1) + " has " + before.names[i] + " = " +
               in_quotes(cells[i]) + ", and line " + std::to_string(now.line) + " of " +
               wanted.head.source + " has " + in_quotes(now.cells[i]) + " (new rows go at the end)";
      }
    }
  }
  return before.size <= wanted.head.size
             ? ""
             : "it has " + std::to_string(before.size) + " rows, and " + wanted.head.source +
                   " only " + std::to_string(wanted.head.size);
}

std::string difference(const ScanInput& stored, const ScanInput& wanted) {
  const ScanHead& before = stored.head;
  const ScanHead& now = wanted.head;
  if (before.command != now.command) {
    return "it is one of `" + before.command + "`, and not of `" + now.command + "`";
  }
  if (std::string rows = table_difference(stored, wanted); !rows.empty()) {
    return rows;
  }
  const bool both_given = !before.given.empty() && !now.given.empty();
  if (both_given && before.given != now.given) {
    return recipe_difference(before.given, now.given, false);
  }
  if (const Texts files = changed(before.files, now.files); !files.empty()) {
    return "it was made with other content in " + listed(files);
  }
  if (both_given || before.seal == now.seal || (wanted.fits_seal && wanted.fits_seal(before))) {
    return "";
  }
  // Format 1 kept only a fingerprint of the recipe as given, and the resolved one.
  const std::string resolved = recipe_difference(given_values(parse_recipe(before.recipe)),
                                                 given_values(parse_recipe(now.recipe)), true);
  return resolved.empty() ? "its recipe, overrides or input files differ" : resolved;
}

}  // namespace

ByName given_values(const Recipe& recipe) {
  ByName values;
  for (Node& tree : split_cases(recipe)) {
    std::erase_if(tree.children, [](const Node& child) { return child.key == "title"; });
    add_values(tree, tree.key == "default" ? "" : "case." + toml_key(tree.key) + ".", values);
  }
  return values;
}

void require_continuation(const std::filesystem::path& folder, const ScanInput& stored,
                          const ScanInput& wanted) {
  if (const std::string cause = difference(stored, wanted); !cause.empty()) {
    throw InputError(folder.string() + " holds another scan: " + printable(cause) +
                     "; choose another folder");
  }
  if (const Texts plugins = changed(stored.head.plugins, wanted.head.plugins); !plugins.empty()) {
    log_warning(folder.string() + " was begun with another build of the plugin " + listed(plugins) +
                ". Its finished points are kept; if the physics has changed, use a new folder");
  }
}

}  // namespace wallflow::framework
