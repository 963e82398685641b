#include "recipe/values.hpp"

#include <algorithm>
#include <array>
#include <cmath>
#include <limits>

#include "base/strings.hpp"

namespace wallflow::framework {
namespace fs = std::filesystem;
using Fault = RecipeError::Fault;
namespace {

using Type = Node::Type;  // whose values are in the order of Setting::Type

/// Turns a node into the declared type, or says why not.
struct Converter {
  const internal::Declaration& declared;
  const std::string& path;
  const fs::path& folder;

  [[noreturn]] void refuse(const Node& node, const std::string& cause,
                           Fault fault = Fault::value) const {
    throw RecipeError(node.origin, path + ": " + cause, fault);
  }

  [[noreturn]] void wrong_type(const Node& node) const {
    const std::string found = node.is_table()           ? "a table"
                              : node.type == Type::list ? "a list"
                              : node.type == Type::text
                                  ? "the text " + internal::in_quotes(node.text)
                                  : toml_value(node);
    const bool needs_quotes =
        node.type == Type::number && std::holds_alternative<std::string>(declared.value);
    refuse(node,
           "expected " + describe_type(declared.value) + ", but found " + found +
               (needs_quotes ? "; put it in quotes" : ""),
           Fault::type);
  }

  void read(const Node& node, bool& value) const {
    if (node.type != Type::boolean) {
      wrong_type(node);
    }
    value = node.boolean;
  }

  void read(const Node& node, double& value) const {
    if (node.type != Type::number) {
      wrong_type(node);
    }
    value = node.number;
    if (!std::isfinite(value)) {
      refuse(node, "must be a finite number, but is " + shortest(value));
    }
    if (!holds(declared.range, value)) {
      refuse(node, "must be " + describe(declared.range) + ", but is " + shortest(value));
    }
  }

  void read(const Node& node, int& value) const {
    double number = 0;
    read(node, number);
    if (number != std::round(number) || std::abs(number) > std::numeric_limits<int>::max()) {
      wrong_type(node);
    }
    value = static_cast<int>(number);
  }

  void read(const Node& node, std::string& value) const {
    // A text with a unit is a formula, and a number is the simplest one.
    const bool formula = node.type == Type::number && !declared.unit.empty();
    if (node.type != Type::text && node.text.empty() && !formula) {
      wrong_type(node);
    }
    value = formula && node.text.empty() ? shortest(node.number) : node.text;
    if (value.find('\0') != std::string::npos) {
      refuse(node, "holds a zero byte");
    }
    const auto& choices = declared.choices;
    if (!choices.empty() && std::find(choices.begin(), choices.end(), value) == choices.end()) {
      refuse(node, "cannot be " + internal::in_quotes(value) + suggestion(value, choices));
    }
  }

  void read(const Node& node, File& value) const {
    std::string name;
    read(node, name);
    value.path = locate(name, folder, node);
  }

  void read(const Node& node, std::vector<Entry>& entries) const {
    if (!node.is_table()) {
      wrong_type(node);
    }
    entries.clear();
    for (const Node& child : node.children) {
      const std::string inner = path + "." + toml_key(child.key);
      if (child.type == Type::text) {
        entries.push_back({child.key, child.text});
      } else if (child.type == Type::number) {
        double number = 0;
        Converter{declared, inner, folder}.read(child, number);
        entries.push_back({child.key, number});
      } else {
        throw RecipeError(child.origin, inner + ": expected a number or a text", Fault::type);
      }
    }
  }

  void read(const Node& node, std::vector<Setting>& settings) const {
    if (!node.is_table()) {
      wrong_type(node);
    }
    settings = setting_of(node).children;
  }

  [[nodiscard]] Setting setting_of(const Node& node) const {
    Setting setting{static_cast<Setting::Type>(node.type), node.key, node.boolean ? 1.0 : 0.0,
                    node.type == Type::text ? node.text : ""};
    if (node.type == Type::number) {
      read(node, setting.number);
    }
    for (const Node& child : node.children) {
      const std::string inner = node.is_table() ? path + "." + toml_key(child.key) : path;
      setting.children.push_back(Converter{declared, inner, folder}.setting_of(child));
    }
    return setting;
  }

  template <class T>
  void read(const Node& node, std::vector<T>& list) const {
    list.assign(node.type == Type::list ? node.children.size() : 1, T{});
    for (std::size_t i = 0; i < list.size(); ++i) {
      read(node.type == Type::list ? node.children[i] : node, list[i]);
    }
  }
};

struct ToNode {
  Node operator()(bool value) const { return Node::of(value); }
  Node operator()(int value) const { return Node::of(static_cast<double>(value)); }
  Node operator()(double value) const { return Node::of(value); }
  Node operator()(const std::string& value) const { return Node::of(value); }
  Node operator()(const File& value) const { return Node::of(value.path); }
  Node operator()(const std::vector<Entry>& entries) const {
    Node table{.whole = true};
    for (const Entry& entry : entries) {
      table.set(entry.name, std::visit(*this, entry.value));
    }
    return table;
  }
  Node operator()(const Setting& setting) const {
    Node node{.type = static_cast<Type>(setting.type),
              .key = setting.name,
              .boolean = setting.number != 0,
              .number = setting.number,
              .text = setting.text,
              .whole = true};
    for (const Setting& child : setting.children) {
      node.children.push_back((*this)(child));
    }
    return node;
  }
  Node operator()(const std::vector<Setting>& settings) const {
    return (*this)(Setting{.children = settings});
  }
  template <class T>
  Node operator()(const std::vector<T>& items) const {
    if (std::is_same_v<T, double> && items.size() == 1) {
      return (*this)(items.front());
    }
    Node list{.type = Type::list};
    for (const T& item : items) {
      list.children.push_back((*this)(item));
    }
    return list;
  }
};

}  // namespace

void read_value(const Node& node, const std::string& path, const fs::path& folder,
                internal::Declaration& declaration) {
  const Converter converter{declaration, path, folder};
  std::visit([&](auto& value) { converter.read(node, value); }, declaration.value);
}

fs::path locate(const std::string& name, const fs::path& folder, const Node& node) {
  std::error_code ignored;
  fs::path file = folder / name;
  if (!node.folder.empty() && !fs::exists(file, ignored) &&
      fs::exists(fs::path(node.folder) / name, ignored)) {
    file = fs::path(node.folder) / name;
  }
  const fs::path direct = fs::weakly_canonical(file, ignored);
  return direct.empty() ? file : direct;
}

Node to_node(const Value& value) { return std::visit(ToNode{}, value); }

bool holds(const Range& range, double value) {
  return range.open ? value > range.min && value < range.max
                    : value >= range.min && value <= range.max;
}

std::string describe(const Range& range) {
  std::vector<std::string> bounds;
  if (std::isfinite(range.min)) {
    bounds.push_back((range.open ? "above " : "at least ") + shortest(range.min));
  }
  if (std::isfinite(range.max)) {
    bounds.push_back((range.open ? "below " : "at most ") + shortest(range.max));
  }
  return join(bounds, " and ");
}

std::string describe_type(const Value& value) {
  constexpr std::array<const char*, std::variant_size_v<Value>> names = {
      "true or false",
      "a whole number",
      "a number",
      "a text",
      "a file's name",
      "a number or a list of them",
      "a text or a list of them",
      "a table of numbers or texts",
      "a table"};
  return names.at(value.index());
}

}  // namespace wallflow::framework
