#include "base/strings.hpp"

#include <charconv>
#include <cstdint>

namespace wallflow::framework {
namespace {

constexpr std::string_view hexadecimal = "0123456789abcdef";

}  // namespace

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
