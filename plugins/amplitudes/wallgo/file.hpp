// WallGo's matrix-element JSON, as it stands in the file.
#pragma once

#include <array>
#include <cstdint>
#include <map>
#include <string>
#include <vector>

namespace wallflow::wallgo {

using Index = std::int64_t;

/// The collision term of particle a alone, in a b → c d.
struct Element {
  std::array<Index, 4> particles = {};
  std::string expression;  ///< in _s, _t, _u and parameters
  std::string place;       ///< "FILE:LINE: entry N", for messages
};

struct ElementFile {
  std::map<Index, std::string> names;  ///< may leave out some of the indices in use
  std::vector<Element> elements;
};

/// Throws InputError for the parameter `file`.
ElementFile read_elements(const std::string& path);

}  // namespace wallflow::wallgo
