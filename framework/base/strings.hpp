// Numbers and names as text, the same in every locale.
#pragma once

#include <string>
#include <string_view>
#include <vector>

namespace wallflow::framework {

/// The fewest digits that read back as the same number.
std::string shortest(double value);
/// As printf's %g. Any NaN is "nan".
std::string rounded(double value, int digits);

std::string join(const std::vector<std::string>& words, std::string_view between);
/// A user's text for a terminal or a one-line cell: control characters become \t, \n, \x1b, ….
std::string printable(std::string_view text);
/// Sixteen hexadecimal digits that change with the bytes. No defence against forgery.
std::string fingerprint(std::string_view bytes);

}  // namespace wallflow::framework
