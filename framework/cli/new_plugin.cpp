// wallflow new-plugin: copies a template from share/wallflow/templates, with the name filled in.
#include <algorithm>
#include <cctype>

#include "base/files.hpp"
#include "base/strings.hpp"
#include "cli/commands.hpp"
#include "wallflow/internal/text.hpp"

namespace wallflow::framework {
namespace fs = std::filesystem;
namespace {

using Substitutions = std::vector<std::pair<std::string, std::string>>;

/// One of the kinds that have a template.
Kind kind_named(const std::string& name, const Registry& registry, const fs::path& templates) {
  std::vector<std::string> names;
  for (const Kind& kind : registry.kinds()) {
    if (fs::is_directory(templates / kind.name) && names.emplace_back(kind.name) == name) {
      return kind;
    }
  }
  throw InputError("there is no kind of plugin " + internal::in_quotes(name) +
                   suggestion(name, names));
}

void check_name(const Kind& kind, const std::string& name, const Registry& registry) {
  const auto allowed = [](unsigned char c) {
    return c < 128 && (std::isalnum(c) != 0 || c == '_');
  };
  if (name.empty() || name.size() > 60 || !std::all_of(name.begin(), name.end(), allowed) ||
      std::isalpha(name.front()) == 0) {
    throw InputError(internal::in_quotes(name) +
                     " cannot name a plugin: use up to 60 letters, digits and _, a letter first");
  }
  if (registry.find(kind, name) != nullptr || name == "total") {
    throw InputError("the " + name_of(kind) + " name '" + name + "' is already taken");
  }
}

/// dark_photon → DarkPhotonPlugin, which is no name of the SDK's.
std::string class_name(const std::string& name) {
  std::string camel;
  for (std::size_t i = 0; i < name.size(); ++i) {
    if (name[i] != '_') {
      camel += i == 0 || name[i - 1] == '_' ? static_cast<char>(std::toupper(name[i])) : name[i];
    }
  }
  return camel + "Plugin";
}

std::string filled(const fs::path& file, const Substitutions& substitutions) {
  std::string text = internal::read_text(file, internal::megabyte);
  for (const auto& [mark, value] : substitutions) {
    text = internal::replace_all(std::move(text), mark, value);
  }
  return text;
}

}  // namespace

int new_plugin_command(const Arguments& arguments) {
  const fs::path templates = installation() / "share" / "wallflow" / "templates";
  const Registry registry;
  const Kind kind = kind_named(arguments.kind, registry, templates);
  const std::string& name = arguments.plugin;
  check_name(kind, name, registry);
  const fs::path folder = arguments.out.empty() ? name : arguments.out;
  if (fs::exists(folder) && !(fs::is_directory(folder) && fs::is_empty(folder))) {
    throw InputError(folder.string() + " is there already; choose another folder with --out");
  }

  const std::string command(kind.command);
  const Substitutions substitutions = {{"MyPlugin", class_name(name)},
                                       {"my_plugin", name},
                                       {"@KIND@", name_of(kind)},
                                       {"@COMMAND@", command},
                                       {"@PREFIX@", installation()}};
  const Substitutions files = {{"CMakeLists.txt", "CMakeLists.txt.in"},
                               {"README.md", "README.md.in"},
                               {name + ".cpp", name_of(kind) + "/my_plugin.cpp"},
                               {"recipe.toml", name_of(kind) + "/recipe.toml"}};
  for (const auto& [target, source] : files) {
    write_bytes(folder / target, filled(templates / source, substitutions));
  }
  print("Wrote " + folder.string() + ". In that folder:\n  cmake -S . -B build\n" +
        "  cmake --build build\n  wallflow " + command + " recipe.toml\n");
  return 0;
}

}  // namespace wallflow::framework
