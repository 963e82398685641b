// A recipe as a tree of values that keeps the file's order and knows where each came from.
#pragma once

#include <string>
#include <string_view>
#include <vector>

#include "wallflow/errors.hpp"

namespace wallflow::framework {

/// An InputError whose message already says where: "my.toml:7: wall.width: must be above 0".
class RecipeError : public InputError {
 public:
  enum class Fault { value, type, key };

  RecipeError(const std::string& origin, const std::string& cause, Fault fault = Fault::value)
      : InputError(origin + ": " + cause), fault_(fault) {}
  [[nodiscard]] Fault fault() const { return fault_; }
  [[nodiscard]] RecipeError in_case(const std::string& label) const {
    return {fault_, what() + (" (in the case '" + label + "')")};
  }

 private:
  RecipeError(Fault fault, const std::string& message) : InputError(message), fault_(fault) {}

  Fault fault_;
};

struct Node {
  enum class Type { table, list, boolean, number, text };

  Type type = Type::table;
  std::string key;         ///< in the table that holds it
  std::string origin;      ///< for messages: "my.toml:7" or "--set wall.width=0"
  std::string key_origin;  ///< where the key stands, if elsewhere: in the header of a scan's table
  bool boolean = false;
  double number = 0;
  /// A text's value. For another type in an override, what was typed: `--set title=5` is text.
  std::string text;
  std::vector<Node> children;
  /// Where to look for a file that is not beside the recipe: an override's own folder.
  std::string folder;
  /// A table that is one parameter's value, and is written inline.
  bool whole = false;
  /// Meant for a plugin that an override has replaced, so the new one need not know it.
  bool inherited = false;

  static Node of(bool value);
  static Node of(double value);
  static Node of(std::string value);
  static Node of(const char* value) { return of(std::string(value)); }

  [[nodiscard]] bool is_table() const { return type == Type::table; }
  [[nodiscard]] const Node* find(std::string_view name) const;
  Node* find(std::string_view name);
  /// Replaces the entry `name` of a table, or appends it.
  Node& set(std::string name, Node value);
};

/// Lays `change` over the table `base`: tables merge key by key, and other values are replaced.
void merge(Node& base, const Node& change);
/// The table that holds only `value`, at a dotted key.
Node nest(const std::vector<std::string>& keys, Node value);

/// `name` is the file's, for messages. Throws RecipeError, with a hint for the usual slips.
Node parse_toml(std::string_view text, const std::string& name);
/// The parts of a dotted key. A part that holds a dot needs quotes.
std::vector<std::string> parse_key(std::string_view key, const std::string& origin);
/// A value as typed on a command line or in a cell: TOML, or else plain text.
Node parse_value(std::string_view text, const std::string& origin);

/// A whole document.
std::string to_toml(const Node& table);
std::string toml_value(const Node& node);
std::string toml_key(std::string_view key);
/// The reverse of `parse_key`.
std::string dotted(const std::vector<std::string>& parts);

}  // namespace wallflow::framework
