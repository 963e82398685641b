#include "physics/wall/shape.hpp"

#include <algorithm>
#include <cmath>
#include <numeric>
#include <utility>

namespace wallflow::physics {
namespace {

using internal::Matrix;
/// Every ln L_i, and then z_i/L_1 for all kinks but the first.
using Vector = std::vector<double>;

Vector packed(const Shape& shape) {
  Vector y;
  for (const double width : shape.widths) {
    y.push_back(std::log(width));
  }
  for (std::size_t k = 1; k < shape.centres.size(); ++k) {
    y.push_back(shape.centres[k] / shape.widths[0]);
  }
  return y;
}

Shape unpacked(const Vector& y) {
  const std::size_t count = (y.size() + 1) / 2;
  Shape shape;
  for (std::size_t k = 0; k < count; ++k) {
    shape.widths.push_back(std::exp(y[k]));
    shape.centres.push_back(k == 0 ? 0 : y[count + k - 1] * shape.widths[0]);
  }
  return shape;
}

/// Signed as the gradient of the wall's tension, so that a stable shape has a positive Jacobian.
Vector imbalance(const BalancedWall& wall) {
  const Balance& b = wall.balance;
  Vector f;
  for (std::size_t k = 0; k < b.push.size(); ++k) {
    f.push_back(-b.squeeze[k] / b.inertia[k]);
  }
  for (std::size_t k = 1; k < b.push.size(); ++k) {
    f.push_back((b.push[0] / b.inertia[0] - b.push[k] / b.inertia[k]) * wall.shape.widths[0]);
  }
  return f;
}

double dot(const Vector& a, const Vector& b) {
  return std::inner_product(a.begin(), a.end(), b.begin(), 0.0);
}
double length(const Vector& a) { return std::sqrt(dot(a, a)); }

/// Newton's step, bent towards lower tension for as long as it is far from balance and goes up.
Vector step_for(const Matrix& jacobian, const Vector& f) {
  for (double shift = 1e-9;; shift = std::max(0.05, 3 * shift)) {
    Matrix shifted = jacobian;
    Vector step(f.size());
    for (std::size_t i = 0; i < f.size(); ++i) {
      shifted(i, i) += shift;
      step[i] = -f[i];
    }
    internal::LU(shifted).solve(step);
    if (!(dot(step, f) > 0) || (length(f) < 0.02 && length(step) < 0.1)) {
      return step;
    }
  }
}

/// Broyden's update, for a step that took f from `before` to `after`.
void learn(Matrix& jacobian, const Vector& step, const Vector& before, Vector after) {
  internal::add_product(after, -1, jacobian, step);
  for (std::size_t i = 0; i < step.size(); ++i) {
    for (std::size_t j = 0; j < step.size(); ++j) {
      jacobian(i, j) += (after[i] - before[i]) * step[j] / dot(step, step);
    }
  }
}

/// A kink that has grown, shrunk or moved off this much is on its way to infinity.
bool lost(const Shape& shape, double usual_width) {
  for (std::size_t k = 0; k < shape.widths.size(); ++k) {
    const double width = shape.widths[k];
    if (!(std::abs(std::log(width / usual_width)) < std::log(50)) ||
        std::abs(shape.centres[k]) > 5 * (width + shape.widths[0])) {
      return true;
    }
  }
  return false;
}

}  // namespace

std::optional<BalancedWall> ShapeSolver::solve(const WallEquations& equations,
                                               const Backreaction& extra, const Shape& start,
                                               std::size_t nodes, double tolerance) {
  const auto weigh = [&](const Vector& y) {
    const Shape shape = unpacked(y);
    return BalancedWall{shape, equations.balance(shape, extra, nodes)};
  };
  Vector y = packed(start);
  BalancedWall wall = weigh(y);
  Vector f = imbalance(wall);
  // The step is long enough to see past the ripple that V's kinks leave in the quadrature.
  static constexpr double probe = 0.01;
  const auto differentiate = [&] {
    jacobian_ = Matrix(y.size(), y.size());
    for (std::size_t j = 0; j < y.size(); ++j) {
      Vector moved = y;
      moved[j] += probe;
      std::ranges::transform(imbalance(weigh(moved)), f, jacobian_.column(j).begin(),
                             [](double a, double b) { return (a - b) / probe; });
    }
  };
  if (jacobian_.rows() == 0) {
    differentiate();
  }

  const double usual_width = equations.first_guess().widths[0];
  double radius = 0.5;
  for (int iteration = 0; iteration < 40 && !lost(wall.shape, usual_width); ++iteration) {
    Vector step = step_for(jacobian_, f);
    const double wanted = length(step);
    if (wanted < tolerance || (radius < tolerance && wanted < probe)) {
      return wall;
    }
    const double taken = std::min(wanted, radius);
    for (std::size_t i = 0; i < y.size(); ++i) {
      step[i] *= taken / wanted;
      y[i] += step[i];
    }
    wall = weigh(y);
    const Vector before = std::exchange(f, imbalance(wall));
    const Vector next = step_for(jacobian_, f);
    if (length(next) > 0.5 * wanted) {
      radius = dot(next, step) < 0 ? taken / 2 : std::min(1.5 * radius, 0.5);
      if (taken > probe / 10 || iteration < 2) {
        differentiate();
      }
    } else if (taken > probe / 3) {
      learn(jacobian_, step, before, f);
    }
  }
  jacobian_ = {};
  return {};
}

}  // namespace wallflow::physics
