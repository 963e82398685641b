#include <cmath>
#include <numbers>
#include <wallflow/profile.hpp>

namespace {

using namespace wallflow;

class KeptProfilePlugin final : public Profile {
  // Keys of the recipe's [wall] table.
  Parameter<double> vev{this, "vev", "φ inside the bubble", {.fallback = 150, .unit = "GeV"}};
  Parameter<double> length{
      this, "width", "the wall's thickness L", {.fallback = 5, .range = positive, .unit = "1/T"}};

  double width() const override { return length; }

  // φ in GeV and dφ/dz, at z in 1/T. The bubble's inside is at z → +∞. If the wall reaches past
  // twelve widths, or has features finer than a sixteenth of one, override grid() too.
  Sloped field(std::size_t /*index*/, double z) const override {
    const double x = z / length;
    return {.value = vev * std::erfc(-x) / 2,
            .slope = vev * std::exp(-x * x) * std::numbers::inv_sqrtpi / length};
  }
};

}  // namespace

WALLFLOW_PLUGIN(KeptProfilePlugin, .name = "kept_profile",
                .summary = "A wall shaped like the error function",
                .formula = "φ = vev [1 + erf(z/width)]/2")
