// The cost of collisions that are derived from the fields.
#pragma once

#include "measure.hpp"

namespace wallflow::benchmark {

void derived_collisions(Table& table, double lu);

}  // namespace wallflow::benchmark
