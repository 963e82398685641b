// A plugin of a kind that the framework has never heard of.
#include "wallflow/plugin.hpp"

using namespace wallflow;

class Stranger final : public Plugin {
 public:
  static constexpr Kind kind{"oracle", "[oracle.LABEL]"};

 private:
  Parameter<double> fee{this, "fee", "what an answer costs", {.fallback = 3}};
};

// What source may have done with a kind while that was an enumeration.
constexpr bool shapes_the_wall(Kind kind) {
  switch (kind) {
    case Kind::profile:
    case Kind::model:
      return true;
    default:
      return false;
  }
}
static_assert(shapes_the_wall(Kind::model) && !shapes_the_wall(Stranger::kind));
static_assert(Kind::species != Kind::model && static_cast<int>(Kind::model) == 4);

WALLFLOW_PLUGIN(Stranger, .name = "delphi", .summary = "Answers in riddles")
