// A recipe's [case] tables ↔ one whole tree for each case.
#include "base/limits.hpp"
#include "base/strings.hpp"
#include "recipe/recipe.hpp"

namespace wallflow::framework {
namespace {

constexpr const char* no_case = "default";

/// Moves what all `trees` have in common into the result. A table that `file` lacks stays with its
/// cases, so that each keeps the order of its labels.
Node take_shared(const std::vector<Node*>& trees, const Node* file, bool labelled) {
  Node shared;
  const std::vector<Node> candidates = trees.front()->children;
  for (const Node& candidate : candidates) {
    const bool table = candidate.is_table() && !candidate.whole;
    const std::string value = table ? "" : toml_value(candidate);
    std::vector<Node*> twins;
    for (Node* tree : trees) {
      Node* twin = tree->find(candidate.key);
      if (twin != nullptr && (table ? twin->is_table() : toml_value(*twin) == value)) {
        twins.push_back(twin);
      }
    }
    const Node* original = file != nullptr ? file->find(candidate.key) : nullptr;
    if (twins.size() < trees.size() || (table && labelled && original == nullptr)) {
      continue;
    }
    shared.set(candidate.key, table ? take_shared(twins, original, true) : candidate);
    for (Node* tree : trees) {
      std::erase_if(tree->children, [&](const Node& child) {
        return child.key == candidate.key && (!table || child.children.empty());
      });
    }
  }
  return shared;
}

std::size_t count_values(const Node& node) {
  std::size_t count = 1;
  for (const Node& child : node.children) {
    count += count_values(child);
  }
  return count;
}

void check_case(const Node& table) {
  const std::string path = "case." + toml_key(table.key);
  check_label(table, path);
  for (const char* key : {"title", "plugin_path", "case"}) {
    if (const Node* misplaced = table.find(key)) {
      throw RecipeError(misplaced->origin,
                        path + "." + key + ": this key belongs to the whole recipe, not to a case",
                        RecipeError::Fault::key);
    }
  }
}

}  // namespace

std::vector<Node> split_cases(const Recipe& recipe) {
  Node base = recipe.root;
  for (const Node& change : recipe.overrides) {
    const Node* aimed = change.find("case");
    if (aimed == nullptr) {
      continue;
    }
    const Node* known = base.find("case");
    for (const Node& table : aimed->children) {
      if (known == nullptr || known->find(table.key) == nullptr) {
        throw RecipeError(table.origin, "the recipe has no case '" + printable(table.key) + "'",
                          RecipeError::Fault::key);
      }
    }
    merge(base, nest({"case"}, *aimed));
  }

  std::vector<Node> variants;
  if (const Node* cases = base.find("case")) {
    if (!cases->is_table()) {
      throw RecipeError(cases->origin, "case: expected tables, as in [case.LABEL]");
    }
    if (cases->children.size() > limits::cases) {
      throw RecipeError(cases->children[limits::cases].origin,
                        "a recipe may have at most " + std::to_string(limits::cases) + " cases");
    }
    variants = cases->children;
    std::erase_if(base.children, [](const Node& child) { return child.key == "case"; });
  }
  if (variants.empty()) {
    variants.push_back({.key = no_case});
  }

  if (count_values(base) * variants.size() > limits::values) {
    throw RecipeError(base.origin, "a recipe's values, times its cases, may number at most " +
                                       std::to_string(limits::values));
  }

  for (Node& variant : variants) {
    check_case(variant);
    Node tree = base;
    merge(tree, variant);
    for (const Node& change : recipe.overrides) {
      if (change.find("case") == nullptr) {
        merge(tree, change);
      }
    }
    tree.key = variant.key;
    variant = std::move(tree);
  }
  return variants;
}

Node join_cases(const Recipe& recipe, const std::vector<Node>& cases) {
  if (cases.size() == 1 && cases.front().key == no_case) {
    return cases.front();
  }
  Node variants{.children = cases};
  std::vector<Node*> trees;
  for (Node& variant : variants.children) {
    trees.push_back(&variant);
  }
  Node root = take_shared(trees, &recipe.root, false);
  root.set("case", std::move(variants));
  return root;
}

}  // namespace wallflow::framework
