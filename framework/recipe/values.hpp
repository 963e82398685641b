// A recipe's values ↔ the types that a parameter may have.
#pragma once

#include <filesystem>
#include <string>

#include "recipe/node.hpp"
#include "wallflow/parameter.hpp"

namespace wallflow::framework {

/// Sets the declaration's value, or throws RecipeError for a wrong type or range. `path` is the
/// dotted key, and a file is relative to `folder`.
void read_value(const Node& node, const std::string& path, const std::filesystem::path& folder,
                internal::Declaration& declaration);

/// The absolute path of a file that `node` names: in the recipe's folder, or else in the node's.
std::filesystem::path locate(const std::string& name, const std::filesystem::path& folder,
                             const Node& node);

Node to_node(const Value& value);
bool holds(const Range& range, double value);
/// "above 0", "at least 1 and at most 8", or nothing for any number.
std::string describe(const Range& range);
/// "a number", "a list of texts", ….
std::string describe_type(const Value& value);

}  // namespace wallflow::framework
