// The plugins that a recipe can name.
#pragma once

#include <filesystem>
#include <functional>
#include <memory>
#include <string>
#include <vector>

#include "wallflow/plugin.hpp"

namespace wallflow::framework {

inline std::string name_of(const Kind& kind) { return std::string(kind.name); }

struct PluginEntry {
  Kind kind = Kind::species;
  About about;
  std::string file;
  std::function<std::unique_ptr<Plugin>()> create;
};

/// Loads a library, once for the life of the process. Throws InputError with the reason if it is
/// damaged, is no plugin, or was built for another ABI.
const PluginEntry& load_plugin(const std::filesystem::path& library);

std::filesystem::path shipped_plugins();
inline bool is_shipped(const PluginEntry& plugin) {
  return std::filesystem::path(plugin.file).parent_path() == shipped_plugins();
}

class Registry {
 public:
  /// Holds the plugins that ship, and those in the folders of WALLFLOW_PLUGIN_PATH.
  Registry();

  /// Loads every *.so of a folder. Throws InputError if one is refused or its name is taken.
  void add_folder(const std::filesystem::path& folder);
  void add(const PluginEntry& entry);

  [[nodiscard]] const PluginEntry* find(Kind kind, const std::string& name) const;
  [[nodiscard]] std::vector<std::string> names(Kind kind) const;
  /// Those of its plugins: the framework has no list of its own.
  [[nodiscard]] std::vector<Kind> kinds() const;
  /// By kind, then by name.
  [[nodiscard]] const std::vector<PluginEntry>& entries() const { return entries_; }

 private:
  std::vector<PluginEntry> entries_;
};

}  // namespace wallflow::framework
