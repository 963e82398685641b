// A thin wall on the straight line between the phases. It holds only near T_c.
#include <algorithm>
#include <cmath>
#include <numbers>
#include <wallflow/bounce.hpp>

namespace {

using namespace wallflow;
using std::numbers::pi;

class Kept final : public Bounce {
  CriticalBubble solve(const Barrier& barrier) const override {
    const double drive = -barrier.potential(barrier.inside);
    constexpr int steps = 200;
    std::vector<double> fields = barrier.outside;
    double tension = 0;  // ∫ √(2V) dφ, with V's tilt taken out
    double height = 0;
    for (int step = 1; step < steps; ++step) {
      const double x = 1.0 * step / steps;
      double length2 = 0;
      for (std::size_t i = 0; i < fields.size(); ++i) {
        fields[i] = std::lerp(barrier.outside[i], barrier.inside[i], x);
        length2 += std::pow(barrier.inside[i] - barrier.outside[i], 2);
      }
      const double level = std::max(barrier.potential(fields) + drive * x * x * (3 - 2 * x), 0.0);
      tension += std::sqrt(2 * level * length2) / steps;
      height = std::max(height, level);
    }
    const double d = barrier.dimensions;
    const double radius = (d - 1) * tension / drive;
    const double volume = (d == 3 ? 4 * pi / 3 : pi * pi / 2) * std::pow(radius, d);
    const double action = volume * drive / (d - 1);
    // The points are for dS/dT, which here comes from the inside alone.
    return {{action, action * drive / height}, {{radius, volume, barrier.inside}}};
  }
};

}  // namespace

WALLFLOW_PLUGIN(Kept, .name = "kept_bounce", .summary = "The thin-wall approximation",
                .formula = "S₃ = 16π σ³/3ΔV²")
