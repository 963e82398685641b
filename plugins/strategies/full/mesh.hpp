// The elements in z: fitted to the wall, and growing outward past the longest diffusion length.
#pragma once

#include <cstddef>
#include <optional>
#include <span>
#include <vector>

#include "nodes.hpp"
#include "wallflow/strategy.hpp"

namespace wallflow::full {

/// Each mass is monotonic within each element.
struct Mesh {
  std::vector<double> edges;
  /// The masses and the flow are taken as constant outside these two edges.
  double wall_from = 0;
  double wall_to = 0;
  /// Whether the ends are the user's box, which nothing enters, rather than stand-ins for infinity.
  bool boxed = false;

  [[nodiscard]] std::size_t size() const { return edges.size() - 1; }
  [[nodiscard]] double length(std::size_t element) const {
    return edges[element + 1] - edges[element];
  }
  [[nodiscard]] Nodal nodes(std::size_t element) const {
    return edges[element] + length(element) * gauss_x;
  }
  /// The element that holds z, or the nearest.
  [[nodiscard]] std::size_t element_at(double z) const;
  /// The weights of an element's nodes in the value at z, or at the element's nearest point.
  [[nodiscard]] Nodal interpolation(std::size_t element, double z) const;
  /// The point of the wall whose masses and flow hold at z.
  [[nodiscard]] double in_wall(double z) const;
  [[nodiscard]] bool outside_wall(std::size_t element) const {
    return edges[element + 1] <= wall_from || edges[element] >= wall_to;
  }
  /// Whether an element and the one before it both lie outside the wall, and so look alike.
  [[nodiscard]] bool repeats(std::size_t element) const;
};

/// How far beyond the wall the elements must go.
struct Reach {
  double upstream = 0;
  double downstream = 0;
};

/// The masses of some species and the flow, sampled once for all meshes.
class WallShape {
 public:
  WallShape(const Problem& problem, std::span<const std::size_t> species);

  /// Nothing changes across the wall, so nothing drives δf.
  [[nodiscard]] bool flat() const { return features_.empty(); }
  /// Whether some mass has a bump or a dip.
  [[nodiscard]] bool turns_back() const;
  /// `box` is the largest |z|, if there is one.
  [[nodiscard]] Mesh mesh(int level, const Reach& reach, std::optional<double> box) const;

 private:
  /// A function of z that the elements must follow.
  struct Feature {
    std::function<Sloped(double)> at;
    std::vector<double> values;  // on the problem's grid
    double range = 0;
    bool is_mass = false;
  };
  struct Demands;

  void add_feature(std::function<Sloped(double)> function, bool is_mass);
  [[nodiscard]] std::vector<double> landmarks(const Demands& demands) const;
  [[nodiscard]] std::vector<double> extrema(const Feature& feature, double prominence) const;
  [[nodiscard]] bool resolves(double from, double to, const Demands& demands) const;
  void divide(double from, double to, const Demands& demands, std::vector<double>& edges) const;

  std::vector<double> grid_;
  std::vector<Feature> features_;
};

}  // namespace wallflow::full
