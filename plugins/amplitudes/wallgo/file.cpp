#include "file.hpp"

#include <algorithm>
#include <cmath>
#include <nlohmann/json.hpp>

#include "wallflow/internal/text.hpp"

namespace wallflow::wallgo {
namespace {

using Json = nlohmann::json;

constexpr std::size_t max_bytes = 16 * internal::megabyte;
constexpr std::size_t max_elements = 20'000;
constexpr int max_nesting = 32;

InputError error_at(const std::string& place, const std::string& cause) {
  return InputError(place + ": " + cause);
}

/// The line on which each object starts, in each list at the top of the file. The JSON library
/// keeps no positions and has no limit on nesting.
std::map<std::string, std::vector<std::size_t>> object_lines(const std::string& text,
                                                             const std::string& path) {
  std::map<std::string, std::vector<std::size_t>> lines;
  std::string key;
  std::size_t line = 1;
  int depth = 0;
  for (std::size_t i = 0; i < text.size(); ++i) {
    const char c = text[i];
    if (c == '"') {
      const std::size_t start = i + 1;
      for (++i; i < text.size() && text[i] != '"'; ++i) {
        i += text[i] == '\\' ? 1 : 0;
      }
      key = depth == 1 ? text.substr(start, std::min<std::size_t>(i - start, 40)) : key;
    } else if (c == '/') {  // a comment, in which quotes and brackets mean nothing
      const bool block = text[i + 1] == '*';
      const std::size_t end = std::min(text.find(block ? "*/" : "\n", i + 2), text.size());
      line += std::ranges::count(std::string_view(text).substr(i, end - i), '\n');
      i = block ? end + 1 : end - 1;
    } else if (c == '{' || c == '[') {
      if (depth == 2) {
        lines[key].push_back(line);
      }
      if (++depth > max_nesting) {
        throw error_at(path + ":" + std::to_string(line),
                       "nested deeper than the limit of " + std::to_string(max_nesting));
      }
    } else if (c == '}' || c == ']') {
      depth = std::max(depth - 1, 0);
    }
    line += c == '\n' ? 1 : 0;
  }
  return lines;
}

Json parse(const std::string& text, const std::string& path) {
  try {
    return Json::parse(text, nullptr, true, /*ignore_comments=*/true);
  } catch (const Json::parse_error& error) {
    const std::string_view read = std::string_view(text).substr(0, error.byte - 1);
    const std::size_t start = read.rfind('\n') + 1;
    throw error_at(
        path + ":" + std::to_string(1 + std::ranges::count(read, '\n')),
        read.size() == text.size()
            ? "the JSON ends too soon"
            : "this is not valid JSON, near " + internal::in_quotes(internal::trimmed(text.substr(
                                                    start, text.find('\n', start) - start))));
  } catch (const Json::exception&) {
    throw error_at(path, "a number in the JSON is too large");
  }
}

const Json& member(const Json& object, const char* key, Json::value_t type, const char* kind,
                   const std::string& place) {
  const auto found = object.find(key);
  if (found == object.end() || (type != Json::value_t::null && found->type() != type)) {
    throw error_at(place, std::string("expected \"") + key + "\" with " + kind);
  }
  return *found;
}

Index index_of(const Json& value, const std::string& place) {
  const double number = value.is_number() ? value.get<double>() : 0.5;
  if (number != std::round(number) || std::abs(number) > 1e9) {
    throw error_at(place, "a particle's index must be a whole number");
  }
  return static_cast<Index>(number);
}

ElementFile read(const std::string& path) {
  using Type = Json::value_t;
  const std::string text = internal::read_text(path, max_bytes);
  std::map<std::string, std::vector<std::size_t>> lines = object_lines(text, path);
  const auto place = [&](const char* list, const char* item, std::size_t i) {
    return path + (i < lines[list].size() ? ":" + std::to_string(lines[list][i]) : "") + ": " +
           item + " " + std::to_string(i + 1);
  };
  const Json root = parse(text, path);
  const Json& elements = member(root, "matrixElements", Type::array, "a list of entries", path);
  if (elements.empty()) {
    throw error_at(path, "\"matrixElements\" is empty");
  }
  if (elements.size() > max_elements) {
    throw error_at(path, "more than the limit of " + std::to_string(max_elements) + " entries");
  }

  ElementFile file;
  if (root.contains("particles")) {
    for (const Json& particle : member(root, "particles", Type::array, "a list", path)) {
      const std::string here = place("particles", "particle", file.names.size());
      const Index index = index_of(member(particle, "index", Type::null, "a number", here), here);
      const Json& name = member(particle, "name", Type::string, "text", here);
      if (!file.names.emplace(index, name.get<std::string>()).second) {
        throw error_at(here, "the index " + std::to_string(index) + " is listed twice");
      }
    }
  }
  for (const Json& entry : elements) {
    Element element{.place = place("matrixElements", "entry", file.elements.size())};
    const Json& legs =
        member(entry, "externalParticles", Type::array, "four indices", element.place);
    if (legs.size() != 4) {
      throw error_at(element.place, "a process a b → c d has four external particles, not " +
                                        std::to_string(legs.size()));
    }
    for (std::size_t i = 0; i < 4; ++i) {
      element.particles[i] = index_of(legs[i], element.place);
    }
    const Json& expression = member(entry, "expression", Type::null, "a formula", element.place);
    element.expression = expression.is_string() ? expression.get<std::string>() : expression.dump();
    file.elements.push_back(std::move(element));
  }
  return file;
}

}  // namespace

ElementFile read_elements(const std::string& path) {
  try {
    return read(path);
  } catch (const InputError& error) {
    throw InputError(error.what(), "file");
  }
}

}  // namespace wallflow::wallgo
