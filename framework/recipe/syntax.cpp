#include "recipe/syntax.hpp"

#include <algorithm>

#include "base/limits.hpp"

namespace wallflow::framework {
namespace {

constexpr auto none = std::string_view::npos;

/// Just past the string that opens at `at`.
std::size_t skip_string(std::string_view text, std::size_t at) {
  const char quote = text[at];
  const std::string triple(3, quote);
  const bool multiline = text.substr(at).starts_with(triple);
  for (at += multiline ? 3 : 1; at < text.size(); ++at) {
    if (text[at] == '\\' && quote == '"') {
      ++at;
    } else if (multiline && text.substr(at).starts_with(triple)) {
      return std::min(text.find_first_not_of(quote, at), text.size());
    } else if (!multiline && (text[at] == quote || text[at] == '\n')) {
      return at + 1;
    }
  }
  return text.size();
}

/// The text with each string's and comment's characters replaced by spaces, and its lines kept.
std::string code_of(std::string_view text) {
  std::string code(text);
  for (std::size_t at = 0; at < text.size();) {
    std::size_t end = at + 1;
    if (text[at] == '#' || text[at] == '"' || text[at] == '\'') {
      end = text[at] == '#' ? std::min(text.find('\n', at), text.size()) : skip_string(text, at);
      for (; at < end; ++at) {
        code[at] = code[at] == '\n' ? '\n' : ' ';
      }
    }
    at = end;
  }
  return code;
}

bool holds_any(std::string_view text, std::initializer_list<std::string_view> parts) {
  return std::any_of(parts.begin(), parts.end(),
                     [&](std::string_view part) { return text.find(part) != none; });
}

}  // namespace

std::size_t line_nested_too_deep(std::string_view text) {
  std::size_t line = 1;
  std::size_t brackets = 0;
  std::size_t dots = 0;
  for (const char c : code_of(text)) {
    line += c == '\n' ? 1 : 0;
    brackets += c == '[' || c == '{' ? 1 : 0;
    brackets -= (c == ']' || c == '}') && brackets > 0 ? 1 : 0;
    dots = c == '\n' || c == ',' || c == '=' ? 0 : dots + (c == '.' ? 1 : 0);
    if (brackets > limits::nesting || dots > limits::nesting) {
      return line;
    }
  }
  return 0;
}

std::string syntax_hint(std::string_view line) {
  const std::string code = code_of(line);
  if (holds_any(code, {"“", "”", "„", "‘", "’", "«", "»"}) || holds_any(line, {"”"})) {
    return "use straight quotes (\"), not curly ones";
  }
  if (holds_any(code, {"−", "–", "—"})) {
    return "use a plain hyphen (-) for a minus sign";
  }
  if (holds_any(code, {"\u00a0", "\u202f"})) {
    return "the line holds a no-break space: type a plain one";
  }
  const std::size_t equals = code.find('=');
  if (equals == none) {
    return code.find('[') == none ? "write KEY = VALUE, and start a comment with #" : "";
  }
  // The value's shape: each digit is a 0, and a space stands at each end.
  std::string value = " " + code.substr(equals + 1) + " ";
  std::replace_if(
      value.begin(), value.end(), [](char c) { return c >= '0' && c <= '9'; }, '0');
  if (holds_any(value, {" .0", "[.0", ",.0", "-.0", "+.0", "=.0"})) {
    return "a number needs a digit before its point, as in 0.5";
  }
  if (holds_any(value, {"0d0", "0D0", "0d-", "0D-", "0d+", "0D+", "*^"})) {
    return "write a power of ten with e, as in 1.0e-3";
  }
  if (holds_any(value, {"0. ", "0.,", "0.]", "0.}", "0.e", "0.E"})) {
    return "a number needs a digit after its point, as in 5.0";
  }
  if (holds_any(value, {"0,0", "0, 0"}) && !holds_any(value, {"["})) {
    return "write a decimal point, as in 0.5, or put a list in brackets, as in [0.2, 0.4]";
  }
  if (holds_any(value, {"True", "False", "TRUE", "FALSE"})) {
    return "write true and false in lower case";
  }
  if (holds_any(line, {"\\"})) {
    return "text with a backslash goes in single quotes, as in 'a\\b'";
  }
  const std::size_t first = value.find_first_not_of(' ');
  if (first == none || value[first] == '[' || value[first] == '{') {
    return "";
  }
  if (value[first] == '0' || value[first] == '-') {
    return value.find_first_not_of("0.eE+- ") == none
               ? ""
               : "a number stands alone, with no unit or arithmetic; a formula needs quotes";
  }
  return holds_any(value, {"true", "false"}) ? "" : "text needs quotes, as in name = \"text\"";
}

}  // namespace wallflow::framework
