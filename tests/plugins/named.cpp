// An amplitude whose |M|² is the length of its label.
#include "wallflow/amplitude.hpp"

namespace {

using namespace wallflow;

class Named final : public Amplitude {
  double length = 0;

  void prepare(const Context& context) override {
    length = static_cast<double>(context.label().size());
  }
  Legs legs() const override { return {"top", "top", "gluon", "gluon"}; }
  double squared(double /*s*/, double /*t*/, double /*u*/) const override { return length; }
};

}  // namespace

WALLFLOW_PLUGIN(Named, .name = "named", .summary = "Depends on its label")
