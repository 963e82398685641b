// Tells a scan's columns that are recipe keys from those that are only carried through.
#pragma once

#include <string>
#include <vector>

#include "recipe/recipe.hpp"
#include "wallflow/internal/table.hpp"

namespace wallflow::framework {

struct ScanColumn {
  std::vector<std::string> key;  ///< in the recipe's own letter case; empty if it is no key
  bool numeric = false;          ///< the key takes nothing but numbers
};

/// Throws InputError for columns that are nearly keys, for a unit that is not the key's, and if no
/// column is a key.
std::vector<ScanColumn> read_columns(const Recipe& recipe, const internal::Table& table);

}  // namespace wallflow::framework
