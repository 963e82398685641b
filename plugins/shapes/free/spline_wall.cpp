#include "spline_wall.hpp"

#include <algorithm>
#include <cmath>
#include <numeric>

namespace wallflow::free_wall {
namespace {

/// Even across the wall. It then widens slowly while the fields settle, since a spline rings on a
/// step of over a width, and at last quickly, out past the longest tail of δf.
std::vector<double> grid_for(const Extent& extent, double per_width) {
  const double core = extent.to - extent.from;
  const double finest = std::max(extent.width, core / 16) / per_width;
  const auto spacing = [&](double z) {
    const double beyond = std::max({z - extent.to, extent.from - z, 0.0});
    return finest + beyond * std::min(0.35, (1 + std::pow(0.8 * beyond / core, 3)) / per_width);
  };
  std::vector<double> z = {0};
  for (const double side : {-1, 1}) {
    for (double at = 0; std::abs(at) < std::max(5e5, 30 * core);) {
      at += side * spacing(at + side * spacing(at) / 2);
      z.push_back(at);
    }
  }
  std::ranges::sort(z);
  return z;
}

}  // namespace

double distance(std::span<const double> a, std::span<const double> b) {
  return std::sqrt(std::transform_reduce(a.begin(), a.end(), b.begin(), 0.0, std::plus(),
                                         [](double x, double y) { return (x - y) * (x - y); }));
}

Extent Extent::of(const WallPoints& points) {
  const std::size_t count = points.value.size() / points.z.size();
  std::vector<double> inertia;  // ∫ φ′² dz up to each point
  double before = 0;
  double fourth = 0;
  for (std::size_t j = 0; j < points.z.size(); ++j) {
    const double* slope = &points.slope[j * count];
    const double speed2 = std::inner_product(slope, slope + count, slope, 0.0);
    inertia.push_back(
        j > 0 ? inertia.back() + (before + speed2) / 2 * (points.z[j] - points.z[j - 1]) : 0);
    fourth += speed2 * speed2 * points.dz[j];
    before = speed2;
  }
  const auto place = [&](double share) {
    const double wanted = share * inertia.back();
    const auto j = static_cast<std::size_t>(
        std::lower_bound(inertia.begin() + 1, inertia.end() - 1, wanted) - inertia.begin());
    return std::lerp(points.z[j - 1], points.z[j],
                     (wanted - inertia[j - 1]) / (inertia[j] - inertia[j - 1]));
  };
  // A tanh has 1% of its inertia beyond 1.385 widths on each side.
  const double width = 18.0 / 35 * inertia.back() * inertia.back() / fourth;
  return {width, place(0.01) - 0.615 * width, place(0.99) + 0.615 * width};
}

double Extent::remoteness(double z) const {
  const double beyond = std::pow(std::max({z - to, from - z, 0.0}) / (to - from), 4);
  return beyond / (1 + beyond);
}

bool Extent::serves(const Extent& other, double slack) const {
  return std::abs(std::log(other.width / width)) < slack &&
         std::abs(other.from - from) + std::abs(other.to - to) < slack * (to - from);
}

SplineWall::SplineWall(const std::function<Sloped(std::size_t, double)>& profile,
                       std::size_t fields, const Extent& extent, double points_per_width)
    : count(fields),
      per_width(points_per_width),
      laid_for(extent),
      nodes{extent.width, grid_for(extent, per_width)} {
  const std::vector<double>& z = nodes.z;
  for (std::size_t j = 0; j < z.size(); ++j) {
    const double before = z[j > 0 ? j - 1 : 0];
    const double after = z[std::min(j + 1, z.size() - 1)];
    nodes.dz.push_back((after - before) / 2);
    for (std::size_t i = 0; i < count; ++i) {
      const Sloped phi = profile(i, z[j]);
      nodes.value.push_back(phi.value);
      nodes.slope.push_back(phi.slope);
      nodes.curvature.push_back((profile(i, after).slope - profile(i, before).slope) /
                                (after - before));
    }
  }
}

SplineWall SplineWall::on_a_new_grid() const {
  SplineWall moved([&](std::size_t i, double z) { return field(i, z); }, count, Extent::of(nodes),
                   per_width);
  moved.lambda = lambda;
  moved.relaxed = relaxed;
  return moved;
}

Sloped SplineWall::field(std::size_t i, double z) const {
  const std::vector<double>& grid = nodes.z;
  if (z <= grid.front() || z >= grid.back()) {
    return {nodes.value[(z < 0 ? 0 : grid.size() - 1) * count + i], 0};
  }
  const auto j = static_cast<std::size_t>(std::ranges::upper_bound(grid, z) - grid.begin() - 1);
  const std::size_t a = j * count + i;
  const std::size_t b = a + count;
  const double h = grid[j + 1] - grid[j];
  const double x = (z - grid[j]) / h;
  const double secant = (nodes.value[b] - nodes.value[a]) / h;
  const double cubic = nodes.slope[a] + nodes.slope[b] - 2 * secant;
  const double square = secant - nodes.slope[a] - cubic;
  return {nodes.value[a] + h * x * (nodes.slope[a] + x * (square + x * cubic)),
          nodes.slope[a] + x * (2 * square + 3 * x * cubic)};
}

double SplineWall::curvature(std::size_t j, std::size_t i) const {
  const std::size_t a = j * count + i;
  const std::size_t b = a + count;
  const double h = nodes.z[j + 1] - nodes.z[j];
  return (6 * (nodes.value[b] - nodes.value[a]) / h - 4 * nodes.slope[a] - 2 * nodes.slope[b]) / h;
}

std::vector<WallShape::Feature> SplineWall::features() const {
  const Extent extent = Extent::of(nodes);
  const double width = nodes.width;
  const double span = extent.to - extent.from;
  const int pieces = std::clamp(static_cast<int>(std::ceil(span / (4 * width) - 0.2)), 1, 8);
  std::vector<Feature> all(pieces);
  for (int k = 0; k < pieces; ++k) {
    all[k] = {width, extent.from + span * (k + 0.5) / pieces};
  }
  return all;
}

}  // namespace wallflow::free_wall
