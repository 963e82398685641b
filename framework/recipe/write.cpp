// Node → TOML. toml++'s own writer would sort the labels, whose order is the user's.
#include <algorithm>
#include <cmath>

#include "base/strings.hpp"
#include "recipe/node.hpp"

namespace wallflow::framework {
namespace {

std::string toml_string(std::string_view text) {
  std::string written = "\"";
  for (const char c : text) {
    const std::string shown = printable({&c, 1});
    if (c == '"' || c == '\\') {
      written += '\\';
    }
    written += shown.starts_with("\\x") ? "\\u00" + shown.substr(2) : shown;
  }
  return written + '"';
}

bool has_header(const Node& node) { return node.is_table() && !node.whole; }

void write_table(const Node& table, const std::string& path, std::string& text) {
  const bool implied = !table.children.empty() &&
                       std::all_of(table.children.begin(), table.children.end(), has_header);
  if (!path.empty() && !implied) {
    text += (text.empty() ? "[" : "\n[") + path + "]\n";
  }
  for (const Node& child : table.children) {
    if (!has_header(child)) {
      text += toml_key(child.key) + " = " + toml_value(child) + "\n";
    }
  }
  for (const Node& child : table.children) {
    if (has_header(child)) {
      write_table(child, (path.empty() ? "" : path + ".") + toml_key(child.key), text);
    }
  }
}

}  // namespace

std::string toml_key(std::string_view key) {
  constexpr std::string_view bare =
      "ABCDEFGHIJKLMNOPQRSTUVWXYZabcdefghijklmnopqrstuvwxyz0123456789_-";
  return !key.empty() && key.find_first_not_of(bare) == std::string_view::npos ? std::string(key)
                                                                               : toml_string(key);
}

std::string dotted(const std::vector<std::string>& parts) {
  std::string key;
  for (const std::string& part : parts) {
    key += (key.empty() ? "" : ".") + toml_key(part);
  }
  return key;
}

std::string toml_value(const Node& node) {
  if (node.type == Node::Type::boolean) {
    return node.boolean ? "true" : "false";
  }
  if (node.type == Node::Type::number) {
    // Bare digits would be a TOML integer, which must fit in 64 bits.
    const std::string digits = shortest(node.number);
    const bool integer = digits.find_first_not_of("-0123456789") == std::string::npos;
    return integer && std::abs(node.number) > 1e15 ? digits + ".0" : digits;
  }
  if (node.type == Node::Type::text) {
    return toml_string(node.text);
  }
  std::vector<std::string> items;
  items.reserve(node.children.size());
  for (const Node& child : node.children) {
    items.push_back((node.is_table() ? toml_key(child.key) + " = " : "") + toml_value(child));
  }
  if (!node.is_table()) {
    return "[" + join(items, ", ") + "]";
  }
  return items.empty() ? "{}" : "{ " + join(items, ", ") + " }";
}

std::string to_toml(const Node& table) {
  std::string text;
  write_table(table, "", text);
  return text;
}

}  // namespace wallflow::framework
