// From a file's bytes to UTF-8.
#include <iconv.h>

#include <algorithm>
#include <array>
#include <cerrno>
#include <cstdint>
#include <cstdio>
#include <memory>
#include <system_error>

#include "wallflow/internal/text.hpp"

namespace wallflow::internal {
namespace {

using namespace std::string_view_literals;

struct Converted {
  std::string text;
  std::size_t bytes_left = 0;  ///< from the first that is not valid
};

Converted convert(std::string_view bytes, const char* from, const char* to) {
  iconv_t opened = iconv_open(to, from);
  if (reinterpret_cast<std::intptr_t>(opened) == -1) {
    throw InputError(std::string("this system cannot read ") + from + "; save the file as UTF-8");
  }
  const std::unique_ptr<void, int (*)(iconv_t)> converter(opened, iconv_close);
  Converted result{.bytes_left = bytes.size()};
  char* in = const_cast<char*>(bytes.data());  // iconv only reads it
  std::array<char, 1 << 14> buffer{};
  for (bool more = !bytes.empty(); more;) {
    char* out = buffer.data();
    std::size_t room = buffer.size();
    const std::size_t status = iconv(converter.get(), &in, &result.bytes_left, &out, &room);
    more = status == static_cast<std::size_t>(-1) && errno == E2BIG;
    result.text.append(buffer.data(), out);
  }
  return result;
}

/// The name of the encoding if it has several bytes to every character, or else null.
const char* wide_encoding(std::string_view bytes) {
  if (bytes.starts_with("\xFF\xFE\0\0"sv)) {
    return "UTF-32LE";
  }
  if (bytes.starts_with("\0\0\xFE\xFF"sv)) {
    return "UTF-32BE";
  }
  // With no mark, UTF-16 shows in the zero that is every other byte of its Latin letters.
  const std::size_t pairs = std::min<std::size_t>(bytes.size() / 2, 1024);
  std::size_t zero_first = 0;
  std::size_t zero_second = 0;
  for (std::size_t i = 0; i < pairs; ++i) {
    zero_first += bytes[2 * i] == 0 && bytes[2 * i + 1] != 0 ? 1 : 0;
    zero_second += bytes[2 * i] != 0 && bytes[2 * i + 1] == 0 ? 1 : 0;
  }
  if (bytes.starts_with("\xFF\xFE") || 2 * zero_second > pairs) {
    return "UTF-16LE";
  }
  return bytes.starts_with("\xFE\xFF") || 2 * zero_first > pairs ? "UTF-16BE" : nullptr;
}

bool is_utf8(std::string_view bytes) {
  // By way of UTF-16, since glibc's UTF-8 alone lets through numbers beyond Unicode's last.
  return std::ranges::all_of(bytes, [](unsigned char c) { return c < 0x80; }) ||
         convert(bytes, "UTF-8", "UTF-16LE").bytes_left == 0;
}

/// Other code pages agree with this one on ASCII, and so on every number and key.
std::string from_code_page(std::string bytes) {
  constexpr std::string_view unassigned = "\x81\x8D\x8F\x90\x9D";
  std::ranges::replace_if(
      bytes, [&](char c) { return unassigned.find(c) != std::string_view::npos; }, '?');
  return convert(bytes, "WINDOWS-1252", "UTF-8").text;
}

/// Also drops the byte-order marks that joined files have at the start of later lines.
std::string with_plain_line_ends(std::string_view text) {
  constexpr std::string_view mark = "\xEF\xBB\xBF";
  std::string plain;
  plain.reserve(text.size());
  for (std::size_t i = 0; i < text.size(); ++i) {
    if ((plain.empty() || plain.back() == '\n') && text.substr(i).starts_with(mark)) {
      i += mark.size() - 1;
    } else if (text[i] != '\r') {
      plain += text[i];
    } else if (!text.substr(i + 1).starts_with('\n') && !text.substr(i + 1).starts_with("\r\n")) {
      plain += '\n';
    }
  }
  if (plain.ends_with('\x1A')) {  // DOS's end of file
    plain.pop_back();
  }
  return plain;
}

}  // namespace

std::string decode_text(std::string_view bytes, const std::string& source) {
  if (bytes.starts_with("PK\x03\x04") || bytes.starts_with("\xD0\xCF\x11\xE0")) {
    throw InputError(source + ": this is a workbook or an archive; save it as text, such as CSV");
  }
  std::string text;
  if (const char* encoding = wide_encoding(bytes)) {
    const Converted converted = convert(bytes, encoding, "UTF-8");
    if (converted.bytes_left > 0) {
      throw InputError(source + ":" + std::to_string(1 + std::ranges::count(converted.text, '\n')) +
                       ": the file starts as " + encoding + " but is damaged or cut short here");
    }
    text = with_plain_line_ends(converted.text);
  } else {
    text = with_plain_line_ends(bytes);
    if (!is_utf8(text)) {
      text = from_code_page(std::move(text));
    }
  }
  if (const auto zero = std::ranges::find(text, '\0'); zero != text.end()) {
    throw InputError(source + ":" + std::to_string(1 + std::count(text.begin(), zero, '\n')) +
                     ": this is not a text file: it holds a zero byte");
  }
  return text;
}

std::string read_text(const std::string& path, std::size_t max_bytes) {
  const auto unreadable = [&] {
    const std::string reason = std::generic_category().message(errno);
    return InputError(path + ": cannot read the file: " + reason);
  };
  const std::unique_ptr<std::FILE, int (*)(std::FILE*)> file(std::fopen(path.c_str(), "rb"),
                                                             std::fclose);
  if (!file) {
    throw unreadable();
  }
  // Counted as it is read, since a pipe or a device has no size to ask for.
  std::string bytes;
  std::array<char, 1 << 14> buffer{};
  while (const std::size_t count = std::fread(buffer.data(), 1, buffer.size(), file.get())) {
    bytes.append(buffer.data(), count);
    if (bytes.size() > max_bytes) {
      throw InputError(path + ": the file is larger than the limit of " +
                       rounded(static_cast<double>(max_bytes) / megabyte) + " MB");
    }
  }
  if (std::ferror(file.get()) != 0) {
    throw unreadable();
  }
  return decode_text(bytes, path);
}

}  // namespace wallflow::internal
