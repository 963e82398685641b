// The fields as cubic splines in z, on a grid that follows them. Nothing here depends on their
// basis.
#pragma once

#include <functional>

#include "wallflow/shape.hpp"

namespace wallflow::free_wall {

double distance(std::span<const double> a, std::span<const double> b);

/// Where the fields change, weighted by φ′² so that their tails do not count.
struct Extent {
  double width = 1;         ///< of the tanh that has the same (∫ φ′² dz)²/∫ φ′⁴ dz
  double from = 0, to = 0;  ///< for a tanh, two widths before and after its centre

  static Extent of(const WallPoints& points);
  /// From 0 in the wall to 1 in its far tails.
  [[nodiscard]] double remoteness(double z) const;
  /// Whether a grid that was laid for this one serves the other too.
  [[nodiscard]] bool serves(const Extent& other, double slack) const;
};

class SplineWall final : public WallShape {
 public:
  /// `profile` on a new grid, which has a point at z = 0.
  SplineWall(const std::function<Sloped(std::size_t i, double z)>& profile, std::size_t fields,
             const Extent& extent, double points_per_width);

  [[nodiscard]] Sloped field(std::size_t i, double z) const override;
  [[nodiscard]] const WallPoints& points() const override { return nodes; }
  [[nodiscard]] std::vector<Feature> features() const override;
  /// φ_i″ just past node j, which must not be the last.
  [[nodiscard]] double curvature(std::size_t j, std::size_t i) const;
  [[nodiscard]] SplineWall on_a_new_grid() const;

  std::size_t count;  ///< of the fields
  double per_width;
  Extent laid_for;
  WallPoints nodes;
  double lambda = 0;
  bool relaxed = false;  ///< false for a first guess, which may be far off
};

}  // namespace wallflow::free_wall
