#include "recipe/node.hpp"

#include <algorithm>
#include <utility>

namespace wallflow::framework {

Node Node::of(bool value) { return {.type = Type::boolean, .boolean = value}; }
Node Node::of(double value) { return {.type = Type::number, .number = value}; }
Node Node::of(std::string value) { return {.type = Type::text, .text = std::move(value)}; }

const Node* Node::find(std::string_view name) const {
  const auto found = std::ranges::find(children, name, &Node::key);
  return found == children.end() || !is_table() ? nullptr : &*found;
}

Node* Node::find(std::string_view name) {
  return const_cast<Node*>(std::as_const(*this).find(name));
}

Node& Node::set(std::string name, Node value) {
  Node* slot = find(name);
  value.key = std::move(name);
  return (slot != nullptr ? *slot : children.emplace_back()) = std::move(value);
}

void merge(Node& base, const Node& change) {
  if (const Node* plugin = change.find("plugin")) {
    const Node* before = base.find("plugin");
    if (plugin->text != (before != nullptr ? before->text : base.key)) {
      for (Node& child : base.children) {
        child.inherited = true;
      }
    }
  }
  // A range of velocities has one of these two, so an override's replaces the other.
  if (base.key == "velocity" && base.find("from") != nullptr &&
      (change.find("step") != nullptr || change.find("points") != nullptr)) {
    std::erase_if(base.children, [&](const Node& old) {
      return (old.key == "step" || old.key == "points") && change.find(old.key) == nullptr;
    });
  }
  for (const Node& child : change.children) {
    Node* old = base.find(child.key);
    if (old != nullptr && old->is_table() && child.is_table()) {
      merge(*old, child);
    } else {
      base.set(child.key, child);
    }
  }
}

Node nest(const std::vector<std::string>& keys, Node value) {
  for (auto key = keys.rbegin(); key != keys.rend(); ++key) {
    Node table{.origin = value.key_origin.empty() ? value.origin : value.key_origin};
    table.set(*key, std::move(value));
    value = std::move(table);
  }
  return value;
}

}  // namespace wallflow::framework
