// The two commands that need a [theory] and no wall.
#pragma once

#include "pipeline/stage.hpp"

namespace wallflow::framework {

const Stage& theory_stage();
const Stage& viscosity_stage();

}  // namespace wallflow::framework
