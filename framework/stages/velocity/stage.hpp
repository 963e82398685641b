// wallflow velocity: from a model to the speed and shape of its wall, under every strategy.
#pragma once

#include "pipeline/stage.hpp"

namespace wallflow::framework {

const Stage& velocity_stage();

}  // namespace wallflow::framework
