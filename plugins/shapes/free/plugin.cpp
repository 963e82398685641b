// The shape `free`: the field equations at every z, with no ansatz.
#include <algorithm>
#include <cmath>

#include "newton.hpp"

namespace {

using namespace wallflow;
using namespace wallflow::free_wall;

/// The farthest that any point moves. One in the far tails counts for only this `share`.
double longest(const std::vector<double>& moves, const SplineWall& wall, double share) {
  const std::vector<double> none(wall.count);
  double largest = 0;
  for (std::size_t j = 0; j < wall.nodes.z.size(); ++j) {
    largest =
        std::max(largest, distance(std::span(moves).subspan(j * wall.count, wall.count), none) *
                              std::lerp(1, share, wall.laid_for.remoteness(wall.nodes.z[j])));
  }
  return largest;
}

class FreeSolver final : public ShapeSolver {
  std::shared_ptr<const WallShape> guess(const FieldEquations& equations, const WallShape* nearby,
                                         double points_per_width) override {
    const auto* old = static_cast<const SplineWall*>(nearby);
    const double likely = old != nullptr ? 0 : equations.likely_width();
    const Extent extent =
        old != nullptr ? Extent::of(old->nodes) : Extent{likely, -2 * likely, 2 * likely};
    // A tanh takes up the change in the phases, or is the whole of a first guess.
    const auto profile = [&](std::size_t i, double z) {
      const auto before = [&](double at) { return old != nullptr ? old->field(i, at) : Sloped{}; };
      const double from = equations.outside()[i] - before(-HUGE_VAL).value;
      const double to = equations.inside()[i] - before(HUGE_VAL).value;
      const double t = std::tanh(z / extent.width);
      // The far tails start again from the phases, in case they fell into a ripple of V.
      const Sloped kept = before(std::abs(z) < 100 * extent.width ? z : z * HUGE_VAL);
      return Sloped{kept.value + std::lerp(from, to, (1 + t) / 2),
                    kept.slope + (to - from) * (1 - t * t) / (2 * extent.width)};
    };
    // A spline needs fewer points than an integral over V's kinks does.
    auto wall = std::make_shared<SplineWall>(profile, equations.outside().size(), extent,
                                             0.75 * points_per_width);
    wall->lambda = old != nullptr ? old->lambda : 0;
    wall->relaxed = old != nullptr && old->relaxed;
    return wall;
  }

  // Far from a solution the steps are those of a relaxation, which leads to a wall that is stable.
  std::shared_ptr<const WallShape> balance(const FieldEquations& equations, const WallShape& start,
                                           double tolerance) override {
    SplineWall wall = static_cast<const SplineWall&>(start);
    const double span = distance(equations.outside(), equations.inside());
    const double likely = equations.likely_width();
    double damping = wall.relaxed ? 0 : 3;  // in 1/L²
    double previous = HUGE_VAL;
    std::vector<double> stiffness;
    for (int iteration = 0; iteration < 80; ++iteration) {
      const std::vector<double> forces = equations.forces(wall.nodes);
      if (stiffness.empty()) {
        stiffness = equations.stiffness(wall.nodes);
      }
      std::optional<Step> step;
      double size = HUGE_VAL;
      for (;; damping = std::max(3 * damping, 0.3)) {
        step = newton_step(equations, wall, forces, stiffness,
                           damping / std::pow(wall.nodes.width, 2));
        size = step ? longest(step->value, wall, 1) / span : HUGE_VAL;
        if (size < 0.1 || damping > 1e5) {
          break;
        }
      }
      if (!step || size >= 0.1) {
        return nullptr;
      }
      size = longest(step->value, wall, 0.05) / span;
      const Extent before = Extent::of(wall.nodes);
      const bool at_noise = size < 10 * tolerance && size > 0.9 * previous;
      if (damping == 0 && (size < tolerance / 2 || at_noise) && wall.laid_for.serves(before, 0.2)) {
        for (std::size_t n = 0; n < forces.size(); ++n) {
          const double held = 1 - wall.laid_for.remoteness(wall.nodes.z[n / wall.count]);
          wall.nodes.curvature[n] =
              forces[n] + held * (wall.lambda + step->lambda) * wall.nodes.slope[n];
        }
        wall.relaxed = true;
        return std::make_shared<SplineWall>(std::move(wall));
      }

      std::ranges::transform(wall.nodes.value, step->value, wall.nodes.value.begin(), std::plus());
      std::ranges::transform(wall.nodes.slope, step->slope, wall.nodes.slope.begin(), std::plus());
      wall.lambda += step->lambda;
      const Extent extent = Extent::of(wall.nodes);
      wall.nodes.width = extent.width;
      if (!(std::abs(std::log(extent.width / likely)) < std::log(100) &&
            extent.to - extent.from < 40 * extent.width)) {
        return nullptr;  // it spreads without end, or parts into two walls
      }
      if (size > 0.3 * previous || size > 0.03) {
        stiffness.clear();
      }
      if (!wall.laid_for.serves(extent, size < 0.01 ? 0.2 : 0.5)) {
        wall = wall.on_a_new_grid();
        stiffness.clear();
      }
      damping = damping == 0 && size > previous && size > 0.01 ? 0.3
                : damping > 0.05 && size > 1e-3                ? damping / 3
                                                               : 0;
      previous = size;
    }
    return nullptr;
  }
};

class Free final : public Shape {
  std::unique_ptr<ShapeSolver> solver() const override { return std::make_unique<FreeSolver>(); }
  std::string caveat() const override { return ""; }
};

}  // namespace

WALLFLOW_PLUGIN(
    Free, .name = "free",
    .summary = "With a [model]: the fields solve their equations at every z, with no ansatz",
    .formula = "φ_i″ = ∂V/∂φ_i + Σ N (∂m²/∂φ_i) ∫ δf/2E")
