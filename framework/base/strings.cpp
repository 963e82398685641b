#include "base/strings.hpp"

#include <charconv>
#include <cmath>
#include <cstdint>

namespace wallflow::framework {
namespace {

constexpr std::string_view hexadecimal = "0123456789abcdef";

}  // namespace

std::vector<std::string> split(std::string_view text, char separator) {
  std::vector<std::string> parts;
  for (auto end = text.find(separator); end != std::string_view::npos; end = text.find(separator)) {
    parts.emplace_back(text.substr(0, end));
    text.remove_prefix(end + 1);
  }
  parts.emplace_back(text);
  return parts;
}

double number_in(std::string_view text) {
  double value = 0;
  const char* end = text.data() + text.size();
  const auto [stop, error] = std::from_chars(text.data(), end, value);
  return stop == end && error == std::errc() ? value : std::nan("");
}

std::string suggestion(const std::string& word, const std::vector<std::string>& known) {
  const std::string near = internal::did_you_mean(word, known);
  return !near.empty() || known.empty() ? near
                                        : "; the choices are " + printable(join(known, ", "));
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
