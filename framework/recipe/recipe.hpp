// A recipe as the user gave it: parsed, and not yet checked.
#pragma once

#include <filesystem>
#include <string>
#include <string_view>
#include <vector>

#include "loader/registry.hpp"
#include "recipe/node.hpp"

namespace wallflow::framework {

struct Recipe {
  Node root;
  std::filesystem::path folder;  ///< absolute: its files and its `plugin_path` are relative to this
  std::string name;              ///< the default title, and the default folder under results/
  /// Tables laid over the file and its cases, in order: from `--set` and a scan's columns.
  std::vector<Node> overrides;
  /// Plugins that live in the calling program rather than in a library.
  std::vector<PluginEntry> plugins;
  std::string command;  ///< of the stage that it is for; empty for the one that suits it

  /// Adds an override, given as "KEY=VALUE".
  void set(std::string_view typed);
  /// A copy, with these overrides after its own.
  [[nodiscard]] Recipe with(const std::vector<Node>& more) const;
};

Recipe read_recipe(const std::filesystem::path& file);
/// Messages name `file`, and paths are relative to its folder. It need not exist.
Recipe parse_recipe(std::string_view text, const std::filesystem::path& file = "recipe");

/// The tree of each case, keyed by its label, with the overrides applied and no [case] table left.
/// A recipe without cases has one, labelled "default".
std::vector<Node> split_cases(const Recipe& recipe);
/// The reverse, for trees with their defaults filled in: what they share is written once.
Node join_cases(const Recipe& recipe, const std::vector<Node>& cases);

/// Refuses a label that no table of results could hold.
void check_label(const Node& table, const std::string& path);

}  // namespace wallflow::framework
