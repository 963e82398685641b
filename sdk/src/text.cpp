// Numbers and names in text.
#include "wallflow/internal/text.hpp"

#include <algorithm>
#include <array>
#include <charconv>
#include <vector>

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

/// Insertions, deletions, changes and swaps of neighbours that turn one word into the other.
std::size_t edit_distance(std::string_view a, std::string_view b) {
  const std::size_t stride = b.size() + 1;
  std::vector<std::size_t> d((a.size() + 1) * stride);
  for (std::size_t i = 0; i <= a.size(); ++i) {
    for (std::size_t j = 0; j <= b.size(); ++j) {
      const std::size_t at = i * stride + j;
      if (i == 0 || j == 0) {
        d[at] = i + j;
        continue;
      }
      const std::size_t change = a[i - 1] == b[j - 1] ? 0 : 1;
      d[at] = std::min({d[at - stride] + 1, d[at - 1] + 1, d[at - stride - 1] + change});
      if (i > 1 && j > 1 && a[i - 1] == b[j - 2] && a[i - 2] == b[j - 1]) {
        d[at] = std::min(d[at], d[at - 2 * stride - 2] + 1);
      }
    }
  }
  return d.back();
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

std::string exact_text(double value) {
  std::array<char, 32> text{};
  return {text.data(), std::to_chars(text.data(), text.data() + text.size(), value).ptr};
}

std::string rounded_text(double value, int digits) {
  std::array<char, 32> text{};
  return {text.data(), std::to_chars(text.data(), text.data() + text.size(), value,
                                     std::chars_format::general, std::clamp(digits, 1, 17))
                           .ptr};
}

std::string_view trimmed(std::string_view text) {
  constexpr std::string_view blanks = " \t\n\r\f\v";
  constexpr std::string_view no_break = "\xC2\xA0";
  for (std::size_t before = 0; before != text.size();) {
    before = text.size();
    text.remove_prefix(std::min(text.find_first_not_of(blanks), text.size()));
    text = text.substr(0, text.find_last_not_of(blanks) + 1);
    take(text, no_break);
    text.remove_suffix(text.ends_with(no_break) ? no_break.size() : 0);
  }
  return text;
}

std::string lower_case(std::string_view text) {
  std::string lower(text);
  for (char& c : lower) {
    c = c >= 'A' && c <= 'Z' ? static_cast<char>(c - 'A' + 'a') : c;
  }
  return lower;
}

std::string in_quotes(std::string_view text) {
  std::size_t length = std::min<std::size_t>(text.size(), 60);
  while (length < text.size() && (static_cast<unsigned char>(text[length]) & 0xC0U) == 0x80U) {
    ++length;  // to the end of a character
  }
  std::string shown(text.substr(0, length));
  std::ranges::replace_if(
      shown, [](unsigned char c) { return c < 0x20 || c == 0x7F; }, ' ');
  return "'" + shown + (length < text.size() ? "…'" : "'");
}

std::string listed(std::span<const std::string> names) {
  constexpr std::size_t most = 40;
  std::string list;
  for (std::size_t i = 0; i < std::min(names.size(), most); ++i) {
    list += i > 0 ? ", " : "";
    list += names[i];
  }
  return names.size() > most ? list + ", …" : list;
}

std::optional<std::string> near_miss(std::string_view name, std::span<const std::string> known) {
  constexpr std::size_t longest = 200;
  if (name.size() > longest) {
    return {};
  }
  const std::string lower = lower_case(name);
  std::optional<std::string> best;
  std::size_t least = longest;
  for (const std::string& candidate : known) {
    if (candidate.size() > longest) {
      continue;
    }
    // One slip to three letters, and no more than two: short words are all near one another.
    const std::size_t length = std::max(name.size(), candidate.size());
    const std::size_t distance = edit_distance(lower, lower_case(candidate));
    if (distance <= std::min<std::size_t>(length / 3, 2) && distance < least) {
      least = distance;
      best = candidate;
    }
  }
  return best;
}

std::string did_you_mean(std::string_view name, std::span<const std::string> known) {
  const std::optional<std::string> near = near_miss(name, known);
  return near ? "; did you mean " + in_quotes(*near) + "?" : "";
}

}  // namespace wallflow::internal
