// TOML → Node. The only file that sees toml++.
#include <toml++/toml.h>

#include <algorithm>

#include "base/limits.hpp"
#include "base/strings.hpp"
#include "recipe/node.hpp"
#include "recipe/syntax.hpp"
#include "wallflow/internal/text.hpp"

namespace wallflow::framework {
namespace {

using internal::trimmed;

/// Names the place of a value: with its line in a file, without one on a command line.
struct Source {
  std::string name;
  bool has_lines = true;

  [[nodiscard]] std::string at(std::size_t line) const {
    return has_lines ? name + ":" + std::to_string(line) : name;
  }
};

/// Where a table is first mentioned. Its own header may come after those of its sub-tables.
toml::source_position first_mention(const toml::node& node) {
  toml::source_position first = node.source().begin;
  if (const toml::table* table = node.as_table()) {
    for (const auto& [key, child] : *table) {
      first = std::min(first, first_mention(child));
    }
  }
  return first;
}

Node convert(const toml::node& from, const Source& source) {
  Node node;
  const std::string origin = source.at(std::max<std::size_t>(from.source().begin.line, 1));
  if (const toml::table* table = from.as_table()) {
    if (table->size() > limits::keys_in_table) {
      throw RecipeError(
          origin, "a table may hold at most " + std::to_string(limits::keys_in_table) + " keys");
    }
    std::vector<std::pair<toml::source_position, std::string_view>> order;
    for (const auto& [key, child] : *table) {
      order.emplace_back(first_mention(child), key.str());
    }
    std::sort(order.begin(), order.end());
    for (const auto& [position, key] : order) {
      node.children.push_back(convert(*table->get(key), source));
      node.children.back().key = key;
    }
  } else if (const toml::array* list = from.as_array()) {
    node.type = Node::Type::list;
    node.children.reserve(list->size());
    for (const toml::node& item : *list) {
      node.children.push_back(convert(item, source));
    }
  } else if (const auto* boolean = from.as_boolean()) {
    node = Node::of(boolean->get());
  } else if (const auto* integer = from.as_integer()) {
    node = Node::of(static_cast<double>(integer->get()));
  } else if (const auto* number = from.as_floating_point()) {
    node = Node::of(number->get());
  } else if (const auto* text = from.as_string()) {
    node = Node::of(text->get());
  } else {
    throw RecipeError(origin, "no key takes a date or a time: put it in quotes");
  }
  node.origin = origin;
  return node;
}

Node parse(std::string_view text, const Source& source) {
  if (const std::size_t line = line_nested_too_deep(text)) {
    throw RecipeError(source.at(line), "keys and brackets may nest at most " +
                                           std::to_string(limits::nesting) + " deep");
  }
  return convert(toml::parse(text), source);
}

}  // namespace

Node parse_toml(std::string_view text, const std::string& name) {
  const Source source{name};
  try {
    return parse(text, source);
  } catch (const toml::parse_error& error) {
    const std::size_t number = error.source().begin.line;
    const std::vector<std::string> lines = split(text, '\n');
    const std::string line = split(lines[std::min(number - 1, lines.size() - 1)], '\r').front();
    std::string cause = printable(error.description());
    if (!line.empty() && line.size() < 200) {
      cause += "\n  " + printable(line);
    }
    const std::string hint = syntax_hint(line);
    throw RecipeError(source.at(number), hint.empty() ? cause : cause + "\n  hint: " + hint);
  }
}

std::vector<std::string> parse_key(std::string_view key, const std::string& origin) {
  std::vector<std::string> parts;
  for (std::string_view rest = trimmed(key); parts.size() < limits::nesting;) {
    std::size_t end = rest.find('.');
    std::string part(trimmed(rest.substr(0, end)));
    if (rest.starts_with('"') || rest.starts_with('\'')) {
      const std::size_t close = rest.find(rest.front(), 1);
      if (close == std::string_view::npos) {
        break;
      }
      part = rest.substr(1, close - 1);
      end = rest.find('.', close);
      if (!trimmed(rest.substr(0, end).substr(close + 1)).empty()) {
        break;
      }
    }
    if (part.empty()) {
      break;
    }
    parts.push_back(std::move(part));
    if (end == std::string_view::npos) {
      return parts;
    }
    rest = trimmed(rest.substr(end + 1));
  }
  throw RecipeError(origin, "'" + printable(key) + "' is not a key such as wall.velocity",
                    RecipeError::Fault::key);
}

Node parse_value(std::string_view text, const std::string& origin) {
  text = trimmed(text);
  const bool structured = text.starts_with('[') || text.starts_with('{');
  Node node = Node::of(std::string(text));
  // Outside quotes, a # would start a comment and a new line another key.
  if (text.starts_with('"') || text.starts_with('\'') || structured ||
      text.find_first_of("#\n:") == std::string_view::npos) {
    try {
      Node document = parse("value = " + std::string(text), {origin, false});
      if (document.children.size() == 1) {
        node = std::move(document.children.front());
      }
    } catch (const toml::parse_error&) {
      // A number such as .5, or else plain text. A key that wants another type will say so.
      if (const std::optional<double> number = internal::parse_number(text)) {
        node = Node::of(*number);
      }
    } catch (const RecipeError&) {
      if (structured) {
        throw;
      }
    }
  }
  if (node.type != Node::Type::text) {
    node.text = text;
  }
  node.origin = origin;
  return node;
}

}  // namespace wallflow::framework
