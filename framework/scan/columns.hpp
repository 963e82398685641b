// Tells a scan's columns that are recipe keys from those that are only carried through.
#pragma once

#include <set>
#include <string>
#include <vector>

#include "recipe/recipe.hpp"

namespace wallflow::framework {

class ColumnNames {
 public:
  explicit ColumnNames(const Recipe& recipe);

  /// The parts of the key, in the recipe's own letter case, or nothing for a name that is no key.
  /// Throws RecipeError, starting with `origin`, for one that is nearly a key.
  [[nodiscard]] std::vector<std::string> key_of(const std::string& name,
                                                const std::string& origin) const;

 private:
  [[nodiscard]] std::vector<std::string> respelt(const std::vector<std::string>& parts) const;
  [[nodiscard]] std::string nearly(const std::string& name) const;

  std::set<std::string> known_;  ///< every dotted key and table that the recipe may hold
};

std::string dotted(const std::vector<std::string>& parts);

}  // namespace wallflow::framework
