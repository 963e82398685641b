// What can be said of a recipe's text without parsing it.
#pragma once

#include <cstddef>
#include <string>
#include <string_view>

namespace wallflow::framework {

/// The first line that nests brackets or dotted keys past the limit, or 0. toml++ recurses once for
/// each part of a key, with no limit of its own.
std::size_t line_nested_too_deep(std::string_view text);

/// Advice for a line that TOML refuses, or nothing.
std::string syntax_hint(std::string_view line);

}  // namespace wallflow::framework
