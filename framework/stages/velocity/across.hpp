// What a steady wall looks like: its profiles, its nearest tanhs and the potential around its path.
#pragma once

#include "physics/wall/pressure.hpp"
#include "pipeline/jobs.hpp"
#include "stages/velocity/columns.hpp"

namespace wallflow::framework {

/// The error on v_w that the default tolerances are meant to keep within.
inline constexpr double promised_error = 1e-3;

/// The name of field i's array in the sample "wall".
inline std::string numbered(const std::string& name, std::size_t i) {
  return name + "_" + std::to_string(i + 1);
}

/// What to use in place of the case's shape. Empty if that is no ansatz.
std::string caveat_of(const Case& one);

/// Fills the attempt's row, whose v_w and error must be there.
void describe_shape(const Case& one, const physics::SteadyWall& steady, Detail detail,
                    Attempt& attempt);

/// The rows of `col::across`.
Rows walls_across(const Results& results);

}  // namespace wallflow::framework
