// Numbers and names as text, the same in every locale.
#pragma once

#include <string>
#include <string_view>
#include <vector>
#include "wallflow/internal/text.hpp"

namespace wallflow::framework {

using internal::join;
using internal::rounded;
using internal::shortest;

/// The parts of `text` between separators.
std::vector<std::string> split(std::string_view text, char separator);
/// NaN unless it is a number.
double number_in(std::string_view text);
/// "; did you mean 'width'?" if one of `known` is near, and otherwise the whole choice.
std::string suggestion(const std::string& word, const std::vector<std::string>& known);
/// A user's text for a terminal or a one-line cell: control characters become \t, \n, \x1b, ….
std::string printable(std::string_view text);
/// Sixteen hexadecimal digits that change with the bytes. No defence against forgery.
std::string fingerprint(std::string_view bytes);

}  // namespace wallflow::framework
