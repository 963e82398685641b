// Numbers from text, and as text.
#include <algorithm>
#include <array>
#include <charconv>
#include <cmath>

#include "wallflow/internal/text.hpp"

namespace wallflow::internal {
namespace {

bool take(std::string_view& text, std::string_view prefix) {
  const bool found = text.starts_with(prefix);
  text.remove_prefix(found ? prefix.size() : 0);
  return found;
}

std::string_view take_digits(std::string_view& text) {
  const auto end = std::ranges::find_if(text, [](char c) { return c < '0' || c > '9'; });
  const std::string_view digits(text.begin(), end);
  text.remove_prefix(digits.size());
  return digits;
}

/// "-" or nothing, since from_chars refuses a plus.
std::string_view take_sign(std::string_view& text) {
  if (take(text, "-") || take(text, "−")) {
    return "-";
  }
  take(text, "+");
  return "";
}

bool take_exponent_mark(std::string_view& text) {
  constexpr std::array<std::string_view, 6> marks = {"e", "E", "d", "D", "*^", "*10^"};
  return std::ranges::any_of(marks, [&](std::string_view mark) { return take(text, mark); });
}

template <class... Format>
std::string to_text(double value, Format... format) {
  if (std::isnan(value)) {
    return "nan";
  }
  std::array<char, 64> buffer{};
  const double without_minus_zero = value + 0.0;
  return {buffer.data(),
          std::to_chars(buffer.begin(), buffer.end(), without_minus_zero, format...).ptr};
}

}  // namespace

std::optional<double> parse_number(std::string_view text) {
  text = trimmed(text);
  std::string plain(take_sign(text));
  const std::string_view whole = take_digits(text);
  const bool has_point = take(text, ".");
  const std::string_view fraction = take_digits(text);
  if (whole.empty() && fraction.empty()) {
    return {};
  }
  plain.append(whole).append(".").append(fraction);
  if (take(text, "`")) {  // Mathematica's count of good digits
    take(text, "`");
    take_digits(text);
    take(text, ".");
    take_digits(text);
  }
  bool small = false;
  if (!text.empty()) {
    // Fortran drops the letter when the exponent has three digits.
    const bool bare = has_point && text.size() == 4 && (text[0] == '-' || text[0] == '+');
    if (!bare && !take_exponent_mark(text)) {
      return {};
    }
    const std::string_view sign = take_sign(text);
    const std::string_view exponent = take_digits(text);
    if (exponent.empty() || !text.empty()) {
      return {};
    }
    small = !sign.empty() && whole.size() < 300;
    plain.append("e").append(sign).append(exponent);
  }
  double value = 0;
  const std::errc status = std::from_chars(plain.data(), plain.data() + plain.size(), value).ec;
  if (status == std::errc::result_out_of_range && small) {
    return 0.0;  // the far tail of a profile, from a program with more range than a double
  }
  return status == std::errc() ? std::optional(value) : std::nullopt;
}

std::string shortest(double value) { return to_text(value); }

std::string rounded(double value, int digits) {
  return to_text(value, std::chars_format::general, std::clamp(digits, 1, 17));
}

}  // namespace wallflow::internal
