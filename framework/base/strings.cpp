#include "base/strings.hpp"

#include <array>
#include <charconv>
#include <cmath>
#include <cstdint>

namespace wallflow::framework {
namespace {

constexpr std::string_view hexadecimal = "0123456789abcdef";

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

std::string shortest(double value) { return to_text(value); }

std::string rounded(double value, int digits) {
  return to_text(value, std::chars_format::general, digits);
}

std::string join(const std::vector<std::string>& words, std::string_view between) {
  std::string text;
  for (const std::string& word : words) {
    text.append(&word == words.data() ? "" : between).append(word);
  }
  return text;
}

std::string printable(std::string_view text) {
  std::string shown;
  for (const char c : text) {
    const auto code = static_cast<unsigned char>(c);
    if (c == '\t' || c == '\n' || c == '\r') {
      shown += c == '\t' ? "\\t" : c == '\n' ? "\\n" : "\\r";
    } else if (code < 0x20 || code == 0x7f) {
      shown += {'\\', 'x', hexadecimal[code / 16], hexadecimal[code % 16]};
    } else {
      shown += c;
    }
  }
  return shown;
}

// FNV-1a. Stored folders hold these, so it must never change.
std::string fingerprint(std::string_view bytes) {
  std::uint64_t hash = 0xcbf29ce484222325;
  for (const char c : bytes) {
    hash = (hash ^ static_cast<unsigned char>(c)) * 0x100000001b3;
  }
  std::string digits;
  for (int shift = 60; shift >= 0; shift -= 4) {
    digits += hexadecimal[(hash >> shift) % 16];
  }
  return digits;
}

}  // namespace wallflow::framework
