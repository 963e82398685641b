// Flow paths in the (z, p_z) plane. Along one, k² = p_z² + m²(z) is constant, and dz = p_z dτ.
#pragma once

#include <optional>

#include "medium.hpp"

namespace wallflow::full {

/// A path's passage through one element, or up to its turning point there.
struct Segment {
  Nodal p_z;
  Nodal d_tau;  ///< each node's share of the affine time
  double k2 = 0;
  double k_dk = 0;           ///< the path's weight
  std::size_t stations = 0;  ///< index into `Paths::stations`

  [[nodiscard]] bool forward() const { return p_z[0] > 0; }
};

enum class Origin { outside, inside, trapped };

/// Consecutive segments, in the order of flight.
struct Path {
  std::size_t first = 0;
  std::size_t count = 0;
  Origin origin = Origin::outside;
};

struct Paths {
  /// First those of each element's nodes, which most segments share.
  Buffer<Stations> stations;
  Buffer<Segment> segments;
  std::vector<Path> paths;
};

/// A quadrature in k: `k2` is at each node, and `k_dk` is its weight.
struct Label {
  double k2 = 0;
  double k_dk = 0;
  /// Of a path that crosses the whole wall: +1 inward, −1 outward. Zero for one that turns.
  int direction = 0;
};

/// All paths with these labels. A k below a bump in m² has one on each side of it. The way to
/// a turning point is cut `grading` times, ever closer to it, to follow δf to small p_z.
Paths trace_paths(const Medium& medium, std::span<const Label> labels, int grading);

/// The one path through a point, and the segment of it that ends there.
struct PathTo {
  Paths paths;
  std::size_t segment = 0;
};
PathTo trace_path_to(const Medium& medium, double z, double p_z);

}  // namespace wallflow::full
