// Names in messages, and slips in them.
#include "wallflow/internal/text.hpp"

#include <algorithm>
#include <vector>

namespace wallflow::internal {
namespace {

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

std::string_view trimmed(std::string_view text) {
  constexpr std::string_view blanks = " \t\n\r\f\v";
  constexpr std::string_view no_break = "\xC2\xA0";
  for (std::size_t before = 0; before != text.size();) {
    before = text.size();
    text.remove_prefix(std::min(text.find_first_not_of(blanks), text.size()));
    text = text.substr(0, text.find_last_not_of(blanks) + 1);
    text.remove_prefix(text.starts_with(no_break) ? no_break.size() : 0);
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

std::string join(const std::vector<std::string>& words, std::string_view between) {
  std::string text;
  for (const std::string& word : words) {
    text.append(&word == words.data() ? "" : between).append(word);
  }
  return text;
}

std::string replace_all(std::string text, std::string_view from, std::string_view to) {
  for (std::size_t at = text.find(from); at != std::string::npos; at = text.find(from, at)) {
    text.replace(at, from.size(), to);
    at += to.size();
  }
  return text;
}

std::string listed(std::span<const std::string> names) {
  const auto shown = names.first(std::min<std::size_t>(names.size(), 40));
  return join({shown.begin(), shown.end()}, ", ") + (shown.size() < names.size() ? ", …" : "");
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
