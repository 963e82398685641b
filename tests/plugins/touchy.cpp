// An amplitude that always throws.
#include "wallflow/amplitude.hpp"

namespace {

using namespace wallflow;

class Touchy final : public Amplitude {
  Legs legs() const override { return {"top", "gluon", "top", "gluon"}; }
  double squared(double /*s*/, double /*t*/, double /*u*/) const override {
    throw std::logic_error("do not ask");
  }
};

}  // namespace

WALLFLOW_PLUGIN(Touchy, .name = "touchy", .summary = "Always throws")
