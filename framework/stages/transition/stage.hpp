// wallflow transition: from a potential to its phases, their history and the gravitational waves.
#pragma once

#include "pipeline/stage.hpp"

namespace wallflow::framework {

const Stage& transition_stage();

}  // namespace wallflow::framework
