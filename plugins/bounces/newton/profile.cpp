#include "profile.hpp"

#include <algorithm>
#include <cmath>
#include <numbers>
#include <numeric>

namespace wallflow::bounce {
namespace {

constexpr double inner_node = 0.6546536707079771;  // √(3/7)
constexpr std::array<double, degree + 1> nodes = {-1, -inner_node, 0, inner_node, 1};
constexpr std::array<double, degree + 1> weights = {0.1, 49.0 / 90, 32.0 / 45, 49.0 / 90, 0.1};

/// The polynomial that is 1 at node j and 0 at the others, less its factor for node `without`.
double lagrange(std::size_t j, double x, std::size_t without) {
  double value = 1;
  for (std::size_t m = 0; m <= degree; ++m) {
    value *= m == j || m == without ? 1 : (x - nodes[m]) / (nodes[j] - nodes[m]);
  }
  return value;
}

/// Of polynomial j at node k, as [k][j].
Mesh::Block lagrange_slopes() {
  Mesh::Block slopes{};
  for (std::size_t k = 0; k <= degree; ++k) {
    for (std::size_t j = 0; j <= degree; ++j) {
      for (std::size_t m = 0; m <= degree; ++m) {
        slopes[k][j] += m == j ? 0 : lagrange(j, nodes[k], m) / (nodes[j] - nodes[m]);
      }
    }
  }
  return slopes;
}

/// Distances from the wall in widths, from 0 to `reach`, each step longer than the last.
Numbers stretched(double reach, double spacing) {
  const double end = 2 * std::log1p(std::asinh(reach) / 2);
  const int count = static_cast<int>(std::ceil(end / spacing));
  Numbers distances;
  for (int i = 0; i <= count; ++i) {
    distances.push_back(std::sinh(2 * std::expm1(end * i / count / 2)));
  }
  return distances;
}

}  // namespace

double dot(std::span<const double> a, std::span<const double> b) {
  return std::inner_product(a.begin(), a.end(), b.begin(), 0.0);
}

Mesh::Mesh(WallPlace wall, double spacing, int dimensions) : place(wall), r{0}, volume{0} {
  const Numbers inward = stretched(wall.radius / wall.width, spacing);
  Numbers edges;
  for (std::size_t i = inward.size() - 2; i > 0; --i) {
    edges.push_back(wall.radius - wall.width * inward[i]);
  }
  wall_node = degree * (edges.size() + 1);
  for (const double distance : stretched(400, spacing)) {
    edges.push_back(wall.radius + wall.width * distance);
  }

  using std::numbers::pi;
  const auto area = [=](double x) { return (dimensions == 3 ? 4 * pi : 2 * pi * pi * x) * x * x; };
  static const Block slopes = lagrange_slopes();
  for (const double edge : edges) {
    const double half = (edge - r.back()) / 2;
    Block& block = stiffness.emplace_back();
    for (std::size_t k = 0; k <= degree; ++k) {
      if (k > 0) {
        r.push_back(edge - half * (1 - nodes[k]));
        volume.push_back(0);
      }
      const double weight = weights[k] * half * area(r.back());
      volume.back() += weight;
      for (std::size_t i = 0; i <= degree; ++i) {
        for (std::size_t j = 0; j <= degree; ++j) {
          block[i][j] += weight * slopes[k][i] * slopes[k][j] / (half * half);
        }
      }
    }
  }
  stiffness.back()[degree][degree] += (dimensions - 2) * area(r.back()) / r.back();
}

Profile::Profile(Mesh on, std::size_t field_count, const Function& function)
    : mesh(std::move(on)), n(field_count), values(mesh.r.size() * n) {
  for (std::size_t k = 0; k < mesh.r.size(); ++k) {
    function(mesh.r[k], {&values[k * n], n});
  }
}

void Profile::read(double r, std::span<double> fields) const {
  const std::size_t above = std::upper_bound(mesh.r.begin(), mesh.r.end() - 1, r) - mesh.r.begin();
  const std::size_t first = (above - 1) / degree * degree;
  const double x =
      std::min(2 * (r - mesh.r[first]) / (mesh.r[first + degree] - mesh.r[first]) - 1, 1.0);
  std::ranges::fill(fields, 0);
  for (std::size_t j = 0; j <= degree; ++j) {
    const double share = lagrange(j, x, j);
    for (std::size_t i = 0; i < n; ++i) {
      fields[i] += share * node(first + j)[i];
    }
  }
}

WallPlace Profile::wall() const {
  Numbers length = {0};
  for (std::size_t k = 1; k < mesh.r.size(); ++k) {
    double step2 = 0;
    for (std::size_t i = 0; i < n; ++i) {
      step2 += std::pow(node(k)[i] - node(k - 1)[i], 2);
    }
    length.push_back(length.back() + std::sqrt(step2));
  }
  const auto radius_at = [&](double share) {
    const double wanted = share * length.back();
    const std::size_t k =
        std::lower_bound(length.begin() + 1, length.end() - 1, wanted) - length.begin();
    return std::lerp(mesh.r[k - 1], mesh.r[k],
                     (wanted - length[k - 1]) / (length[k] - length[k - 1]));
  };
  return {radius_at(0.5), (radius_at(0.75) - radius_at(0.25)) / (2 * std::atanh(0.5))};
}

double Profile::height() const {
  double largest = 0;
  for (std::size_t k = 0; k < mesh.r.size(); ++k) {
    largest = std::max(largest, dot(node(k), node(k)));
  }
  return std::sqrt(largest);
}

Numbers Profile::tension() const {
  Numbers force(values.size());
  for (std::size_t e = 0; e < mesh.stiffness.size(); ++e) {
    for (std::size_t a = 0; a <= degree; ++a) {
      for (std::size_t b = 0; b <= degree; ++b) {
        for (std::size_t i = 0; i < n; ++i) {
          force[(e * degree + a) * n + i] += mesh.stiffness[e][a][b] * node(e * degree + b)[i];
        }
      }
    }
  }
  return force;
}

}  // namespace wallflow::bounce
