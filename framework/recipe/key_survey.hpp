// The keys that a recipe's tables take, whether or not it gives them.
#pragma once

#include <map>
#include <string>

namespace wallflow::framework {

struct KeyInfo {
  std::string unit;
  bool numeric = false;  ///< it takes nothing but numbers
};

/// By dotted key.
using KeySurvey = std::map<std::string, KeyInfo>;

}  // namespace wallflow::framework
