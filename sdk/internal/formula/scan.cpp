#include "scan.hpp"

#include <algorithm>
#include <utility>

#include "functions.hpp"
#include "wallflow/internal/formula.hpp"
#include "wallflow/internal/text.hpp"

namespace wallflow::internal {
namespace {

bool is_digit(char c) { return c >= '0' && c <= '9'; }
bool is_letter(char c) {
  return (c >= 'a' && c <= 'z') || (c >= 'A' && c <= 'Z') || c == '_' ||
         static_cast<unsigned char>(c) >= 0x80;
}

InputError error_at(std::string_view rest, const std::string& cause) {
  return InputError(cause + ", at " + in_quotes(rest));
}

const Function* function_named(const std::string& name) {
  std::vector<std::string> known;
  for (const Function& function : functions) {
    if (function.name == lower_case(name)) {
      return &function;
    }
    known.emplace_back(function.name);
  }
  const std::string hint = did_you_mean(name, known);
  throw InputError(
      "unknown function " + in_quotes(name) +
      (hint.empty() ? "; a product needs a *, and the functions are " + listed(known) : hint));
}

/// x⁻¹² → x^-12
std::string with_plain_exponents(std::string_view text) {
  constexpr std::array<std::string_view, 11> raised = {"⁰", "¹", "²", "³", "⁴", "⁵",
                                                       "⁶", "⁷", "⁸", "⁹", "⁻"};
  constexpr std::string_view lowered = "0123456789-";
  std::string plain;
  for (bool in_exponent = false; !text.empty();) {
    const auto* sign =
        std::ranges::find_if(raised, [&](std::string_view one) { return text.starts_with(one); });
    const bool continues = std::exchange(in_exponent, sign != raised.end());
    if (in_exponent && continues && *sign == "⁻") {
      throw error_at(text, "an exponent with a sum in it needs ^ and brackets");
    }
    plain += in_exponent && !continues ? "^" : (continues && !in_exponent ? " " : "");
    plain += in_exponent ? lowered[sign - raised.begin()] : text.front();
    text.remove_prefix(in_exponent ? sign->size() : 1);
  }
  return plain;
}

/// Python's and Fortran's power, Mathematica's brackets, and the signs of typeset text.
std::string in_plain_signs(std::string text) {
  const std::initializer_list<std::array<std::string_view, 2>> spellings = {
      {"**", "^"}, {"[", "("},        {"]", ")"},  {"−", "-"},  {"–", "-"}, {"×", "*"},
      {"·", "*"},  {"\xC2\xA0", " "}, {"\n", " "}, {"\r", " "}, {"\t", " "}};
  for (const auto& [from, to] : spellings) {
    text = replace_all(std::move(text), from, to);
  }
  return text;
}

/// Refuses what muParser would take for an assignment, a list of results or a string.
void check_sign(std::string_view rest, std::vector<bool>& calls, bool after_function) {
  const char sign = rest.front();
  if (sign == '(') {
    calls.push_back(after_function);
    if (calls.size() > Formula::max_nesting) {
      throw InputError("brackets are nested deeper than the limit of " +
                       std::to_string(Formula::max_nesting));
    }
  } else if (sign == ')') {
    if (calls.empty()) {
      throw error_at(rest, "a bracket is closed that was never opened");
    }
    calls.pop_back();
  } else if (sign == ',' && (calls.empty() || !calls.back())) {
    throw error_at(rest, "a comma only separates a function's arguments; write decimals as 0.5");
  } else if (sign == '=') {
    throw error_at(rest, "a formula cannot assign: give only the right-hand side");
  } else if (std::string_view("+-*/^<>?:, ").find(sign) == std::string_view::npos) {
    throw error_at(rest, "a formula cannot hold " + in_quotes(rest.substr(0, 1)));
  }
}

}  // namespace

bool is_name_part(char c) { return is_letter(c) || is_digit(c); }

bool is_name(const std::string& text) {
  return !text.empty() && is_letter(text.front()) && std::ranges::all_of(text, is_name_part);
}

std::size_t number_length(const char* text) {
  const char* end = text;
  while (is_digit(*end) || *end == '.') {
    ++end;
  }
  if (end == text || *end == '\0') {
    return end - text;
  }
  const char* exponent = end;
  if (std::string_view("eEdD").find(*end) != std::string_view::npos) {
    exponent += 1;
  } else if (end[0] == '*' && end[1] == '^') {
    exponent += 2;
  }
  exponent += exponent != end && (*exponent == '+' || *exponent == '-') ? 1 : 0;
  for (; is_digit(*exponent); ++exponent) {
    end = exponent + 1;
  }
  return end - text;
}

Scanned scan(const std::string& typed) {
  const std::string text = in_plain_signs(with_plain_exponents(typed));
  constexpr std::array<std::string_view, 6> pairs = {"<=", ">=", "==", "!=", "&&", "||"};
  Scanned scanned;
  std::vector<bool> calls;  // for each open bracket, whether it is a function's
  bool after_function = false;
  bool after_value = false;
  for (std::string_view rest = trimmed(text); !rest.empty();) {
    std::size_t length = number_length(rest.data());
    const bool starts_value = length > 0 || is_letter(rest.front());
    if (after_value && (starts_value || rest.front() == '(')) {
      throw error_at(rest, "an operator is missing: a product needs a *");
    }
    const bool opens_call = std::exchange(after_function, false);
    if (length > 0) {
      if (!parse_number(rest.substr(0, length))) {
        throw InputError(in_quotes(rest.substr(0, length)) + " is not a finite number");
      }
    } else if (starts_value) {
      length = std::ranges::find_if_not(rest, is_name_part) - rest.begin();
      const std::string name(rest.substr(0, length));
      after_function = trimmed(rest.substr(length)).starts_with('(');
      if (after_function) {
        scanned.functions[name] = function_named(name);
      } else {
        scanned.names.insert(name);
      }
    } else if (std::ranges::find(pairs, rest.substr(0, 2)) != pairs.end()) {
      length = 2;
    } else {
      length = 1;
      check_sign(rest, calls, opens_call);
    }
    after_value = (starts_value && !after_function) || rest.front() == ')';
    scanned.text += rest.substr(0, length);
    rest = trimmed(rest.substr(length));
  }
  if (!calls.empty()) {
    throw InputError("a bracket is opened and never closed");
  }
  return scanned;
}

}  // namespace wallflow::internal
