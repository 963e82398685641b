#include "newton.hpp"

#include <lapack.h>

#include <algorithm>
#include <cmath>

namespace wallflow::free_wall {
namespace {

/// A banded system, filled a row at a time.
class Band {
 public:
  Band(std::size_t size, std::size_t half)
      : half_(half), entries_((3 * half + 1) * size), right_(size) {}

  void add(std::size_t column, double value) {
    entries_[2 * half_ + row_ - column + column * (3 * half_ + 1)] += value;
  }
  void end_row(double residual) { right_[row_++] = -residual; }

  std::optional<std::vector<double>> solve() && {
    const auto size = static_cast<lapack_int>(right_.size());
    const auto half = static_cast<lapack_int>(half_);
    std::vector<lapack_int> pivots(size);
    const lapack_int one = 1;
    const lapack_int rows = 3 * half + 1;
    lapack_int status = 0;
    LAPACK_dgbsv(&size, &half, &half, &one, entries_.data(), &rows, pivots.data(), right_.data(),
                 &size, &status);
    const bool finite = std::ranges::all_of(right_, [](double x) { return std::isfinite(x); });
    return status == 0 && finite ? std::optional(std::move(right_)) : std::nullopt;
  }

 private:
  std::size_t half_;
  std::size_t row_ = 0;
  std::vector<double> entries_, right_;
};

/// Whether the symmetric part of a node's ∂U_i/∂φ_k is positive after a shift, by elimination.
bool is_stable(const double* stiffness, std::size_t n, double shift) {
  std::vector<double> a(n * n);
  for (std::size_t m = 0; m < a.size(); ++m) {
    a[m] = (stiffness[m / n * 2 * n + m % n] + stiffness[m % n * 2 * n + m / n]) / 2 +
           (m % (n + 1) == 0 ? shift : 0);
  }
  for (std::size_t k = 0; k < n; ++k) {
    if (a[k * n + k] <= 0) {
      return false;
    }
    for (std::size_t m = (k + 1) * n; m < a.size(); ++m) {
      a[m] -= m % n > k ? a[m / n * n + k] * a[k * n + m % n] / a[k * n + k] : 0;
    }
  }
  return true;
}

/// Behind a sonic wall, or along a flat direction, no stiffness holds the fields in the tail. The
/// force is then about 6 δφ²/(L² Δφ), and with this damping a step goes to its root and no farther.
/// Beside a kink of V the stiffness may even be negative, and a step must not go uphill there.
std::vector<double> tail_damping(const FieldEquations& equations, const SplineWall& wall,
                                 const std::vector<double>& forces,
                                 const std::vector<double>& stiffness) {
  const WallPoints& at = wall.nodes;
  const double span = distance(equations.outside(), equations.inside());
  const double area = at.width * at.width;
  std::vector<double> damping(at.z.size());
  for (std::size_t j = 1; j + 1 < at.z.size(); ++j) {
    const double remote = wall.laid_for.remoteness(at.z[j]);
    double residual = 0;
    for (std::size_t i = 0, n = j * wall.count; i < wall.count; ++i, ++n) {
      residual = std::hypot(
          residual, forces[n] + (1 - remote) * wall.lambda * at.slope[n] - wall.curvature(j, i));
    }
    damping[j] = std::pow(remote, 0.25) * std::sqrt(6 * residual / (area * span));
    double shift = 0.01 / area;
    while (remote > 0.01 &&
           !is_stable(&stiffness[2 * j * wall.count * wall.count], wall.count, shift)) {
      shift *= 1.5;
    }
    damping[j] += remote * shift;
  }
  return damping;
}

}  // namespace

// Each node has the unknowns φ, φ′ and its own copy of λ, which keeps the matrix banded.
std::optional<Step> newton_step(const FieldEquations& equations, const SplineWall& wall,
                                const std::vector<double>& forces,
                                const std::vector<double>& stiffness, double damping) {
  const WallPoints& at = wall.nodes;
  const std::size_t n = wall.count;
  const std::size_t block = 2 * n + 1;
  const std::size_t last = at.z.size() - 1;
  const auto [outside, inside] = std::pair(equations.outside(), equations.inside());
  const std::vector<double> holds = tail_damping(equations, wall, forces, stiffness);
  Band band(block * at.z.size(), 3 * n + 2);

  // Adds `weight` times the change of φ_i″ at node j, and returns that much of φ_i″ itself.
  const auto curvature = [&](std::size_t j, std::size_t i, double weight) {
    if (j == 0 || j == last) {
      return 0.0;  // a natural spline: the least force there would bend the last, long step
    }
    for (std::size_t k = 0; k < 2 * n; ++k) {
      band.add(j * block + k, weight * stiffness[(j * n + i) * 2 * n + k]);
    }
    const double pull = 1 - wall.laid_for.remoteness(at.z[j]);  // λ would make long steps ring
    band.add(j * block + i, weight * (damping + holds[j]));
    band.add(j * block + n + i, weight * pull * wall.lambda);
    band.add(j * block + 2 * n, weight * pull * at.slope[j * n + i]);
    return weight * (forces[j * n + i] + pull * wall.lambda * at.slope[j * n + i]);
  };
  const auto value = [&](std::size_t j, std::size_t i, double weight) {
    band.add(j * block + i, weight);
    return weight * at.value[j * n + i];
  };
  const auto slope = [&](std::size_t j, std::size_t i, double weight) {
    band.add(j * block + n + i, weight);
    return weight * at.slope[j * n + i];
  };

  for (std::size_t i = 0; i < n; ++i) {
    band.end_row(value(0, i, 1) - outside[i]);
  }
  for (std::size_t j = 0; j < last; ++j) {
    if (at.z[j] == 0) {
      double along = 0;
      for (std::size_t i = 0; i < n; ++i) {
        along += value(j, i, inside[i] - outside[i]) -
                 (inside[i] - outside[i]) * (inside[i] + outside[i]) / 2;
      }
      band.end_row(along);
    }
    // The cubic between two nodes has their φ″ at its ends. Long steps are scaled for the pivots'
    // sake.
    const double h = at.z[j + 1] - at.z[j];
    const double s = 1 / (1 + std::pow(h / at.width, 2));
    for (std::size_t i = 0; i < n; ++i) {
      band.end_row(slope(j + 1, i, s * h) + slope(j, i, -s * h) + curvature(j, i, -s * h * h / 2) +
                   curvature(j + 1, i, -s * h * h / 2));
      band.end_row(value(j + 1, i, s) + value(j, i, -s) + slope(j, i, -s * h / 2) +
                   slope(j + 1, i, -s * h / 2) + curvature(j + 1, i, s * h * h / 12) +
                   curvature(j, i, -s * h * h / 12));
    }
    band.add(j * block + 2 * n, -1);
    band.add((j + 1) * block + 2 * n, 1);
    band.end_row(0);
  }
  for (std::size_t i = 0; i < n; ++i) {
    band.end_row(value(last, i, 1) - inside[i]);
  }

  const std::optional<std::vector<double>> change = std::move(band).solve();
  if (!change) {
    return {};
  }
  Step step{.lambda = change->back()};
  for (auto node = change->begin(); node != change->end();
       node += static_cast<std::ptrdiff_t>(block)) {
    step.value.insert(step.value.end(), node, node + static_cast<std::ptrdiff_t>(n));
    step.slope.insert(step.slope.end(), node + static_cast<std::ptrdiff_t>(n),
                      node + static_cast<std::ptrdiff_t>(2 * n));
  }
  return step;
}

}  // namespace wallflow::free_wall
