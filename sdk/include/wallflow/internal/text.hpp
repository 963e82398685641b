// Internal: may change in any release.
// Text as people save it: encodings, numbers and misspelt names. The locale changes nothing here.
#pragma once

#include <cstddef>
#include <optional>
#include <span>
#include <string>
#include <string_view>
#include <vector>

#include "wallflow/errors.hpp"

namespace wallflow::internal {

inline constexpr std::size_t megabyte = std::size_t{1} << 20;

/// A file as `decode_text` gives it. Throws InputError, naming the file, if it cannot be read or
/// holds more than `max_bytes`.
std::string read_text(const std::string& path, std::size_t max_bytes);

/// Valid UTF-8 with no byte-order mark and "\n" for every kind of line end, from UTF-8, UTF-16,
/// UTF-32 or Windows-1252. Throws InputError, naming `source`, for bytes that are not text.
std::string decode_text(std::string_view bytes, const std::string& source);

/// The finite number that the whole of `text` spells, with a decimal point. Besides C's forms it
/// takes Fortran's 1.0D-3 and 1.0-100, Mathematica's 1.*^-3 and 1.5`20, and the minus sign "−".
std::optional<double> parse_number(std::string_view text);

/// The fewest digits that read back as the same number. Any NaN is "nan", and −0 is "0".
std::string shortest(double value);
/// Likewise, with at most this many significant digits, as printf's %g.
std::string rounded(double value, int digits = 6);

/// Without the blanks at its ends, no-break spaces included.
std::string_view trimmed(std::string_view text);
/// With A to Z in lower case.
std::string lower_case(std::string_view text);
/// For messages: in single quotes, cut short if it is long, and with no control characters.
std::string in_quotes(std::string_view text);
std::string join(const std::vector<std::string>& words, std::string_view between);
std::string replace_all(std::string text, std::string_view from, std::string_view to);
/// "a, b, c", cut short if there are very many.
std::string listed(std::span<const std::string> names);

/// The known name that `name` is most likely a slip for, if any is close.
std::optional<std::string> near_miss(std::string_view name, std::span<const std::string> known);
/// "; did you mean 'width'?" to end a message with, or nothing if there is no near miss.
std::string did_you_mean(std::string_view name, std::span<const std::string> known);

}  // namespace wallflow::internal
