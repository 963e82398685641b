// The text of one Yukawa or quartic term, such as "bar(Q3) conj(H) tR" or "|H† Phi|^2".
#pragma once

#include <string>
#include <vector>

namespace wallflow::theories {

struct Factor {
  std::string name;  ///< with its copy, if it has one
  bool conjugate = false;
};

/// Factors whose indices are contracted among themselves.
struct Bracket {
  std::vector<Factor> factors;
  bool trace = false;
  bool conjugate = false;
};

struct Spelling {
  std::vector<Bracket> brackets;  ///< the factors that are in none make the last
  bool imaginary = false;
};

/// Throws InputError.
Spelling read_term(const std::string& text);

}  // namespace wallflow::theories
