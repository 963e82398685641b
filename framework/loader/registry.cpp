#include "loader/registry.hpp"

#include <algorithm>
#include <cstdlib>
#include <mutex>
#include <set>
#include <tuple>

#include "base/files.hpp"
#include "base/log.hpp"
#include "base/strings.hpp"

namespace wallflow::framework {
namespace fs = std::filesystem;

fs::path shipped_plugins() { return installation() / "lib" / "wallflow" / "plugins"; }

Registry::Registry() {
  add_folder(shipped_plugins());
  const char* variable = std::getenv("WALLFLOW_PLUGIN_PATH");
  for (const std::string& folder : split(variable != nullptr ? variable : "", ':')) {
    std::error_code ignored;
    if (fs::is_directory(folder, ignored)) {
      add_folder(folder);
    } else if (!folder.empty()) {
      static std::once_flag warned;
      std::call_once(warned, log_warning, "WALLFLOW_PLUGIN_PATH: there is no folder " + folder);
    }
  }
}

void Registry::add_folder(const fs::path& folder) {
  std::error_code error;
  std::set<fs::path> libraries;
  for (const fs::directory_entry& entry : fs::directory_iterator(folder, error)) {
    if (entry.path().extension() == ".so" && !entry.path().filename().string().starts_with('.')) {
      libraries.insert(entry.path());
    }
  }
  if (error) {
    throw InputError("cannot read the plugin folder " + folder.string() + ": " + error.message());
  }
  for (const fs::path& library : libraries) {
    add(load_plugin(library));
  }
}

void Registry::add(const PluginEntry& entry) {
  if (const PluginEntry* earlier = find(entry.kind, entry.about.name)) {
    if (earlier->file == entry.file) {
      return;
    }
    throw InputError(entry.file + " is refused: the " + name_of(entry.kind) + " name '" +
                     entry.about.name + "' is already taken by " + earlier->file);
  }
  const auto before = [](const PluginEntry& a, const PluginEntry& b) {
    return std::tie(a.kind.rank, a.kind.name, a.about.name) <
           std::tie(b.kind.rank, b.kind.name, b.about.name);
  };
  entries_.insert(std::upper_bound(entries_.begin(), entries_.end(), entry, before), entry);
}

const PluginEntry* Registry::find(Kind kind, const std::string& name) const {
  for (const PluginEntry& entry : entries_) {
    if (entry.kind == kind && entry.about.name == name) {
      return &entry;
    }
  }
  return nullptr;
}

std::vector<std::string> Registry::names(Kind kind) const {
  std::vector<std::string> found;
  for (const PluginEntry& entry : entries_) {
    if (entry.kind == kind) {
      found.push_back(entry.about.name);
    }
  }
  return found;
}

std::vector<Kind> Registry::kinds() const {
  std::vector<Kind> found;
  for (const PluginEntry& entry : entries_) {
    if (std::ranges::find(found, entry.kind) == found.end()) {
      found.push_back(entry.kind);
    }
  }
  return found;
}

}  // namespace wallflow::framework
