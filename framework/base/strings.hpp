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

/// A user's text for a terminal or a one-line cell: control characters become \t, \n, \x1b, ….
std::string printable(std::string_view text);
/// Sixteen hexadecimal digits that change with the bytes. No defence against forgery.
std::string fingerprint(std::string_view bytes);

}  // namespace wallflow::framework
