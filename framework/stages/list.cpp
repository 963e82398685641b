// Every stage, in the order of the commands.
#include "stages/friction/stage.hpp"
#include "stages/theory/stages.hpp"
#include "stages/transition/stage.hpp"
#include "stages/velocity/stage.hpp"

namespace wallflow::framework {

std::vector<const Stage*>& stages() {
  static std::vector<const Stage*> all = {
      &friction_stage(), &velocity_stage(),  &transition_stage(),
      &theory_stage(),   &viscosity_stage(),
  };
  return all;
}

}  // namespace wallflow::framework
