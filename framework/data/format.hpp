// The format number of result and scan folders, and the refusal of one that cannot be read.
#pragma once

#include <string>

#include "base/strings.hpp"

namespace wallflow::framework {

/// Raised only by a change that an older release would misread.
inline constexpr int results_format = 1;
inline constexpr int scan_format = 2;

inline InputError damaged_file(const std::string& file) {
  return InputError(file + ": the file is damaged, or is not one of wallflow's");
}

inline void refuse_newer(const std::string& file, double format, int newest) {
  if (format > newest) {
    throw InputError(file + ": its format is " + shortest(format) +
                     ", from a newer wallflow; this one reads formats up to " +
                     std::to_string(newest));
  }
}

}  // namespace wallflow::framework
