// wallflow run: the friction on a given wall, at every case, strategy and velocity.
#pragma once

#include "pipeline/stage.hpp"

namespace wallflow::framework {

const Stage& friction_stage();

}  // namespace wallflow::framework
