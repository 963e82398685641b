// The shape `tanh`: each field is a tanh. No kink is squeezed, and each is pushed in proportion to
// its inertia, so that they would speed up together. At a zero of the pressure, none is pushed.
#include <algorithm>
#include <cmath>
#include <numeric>
#include <utility>

#include "wallflow/internal/matrix.hpp"
#include "wallflow/shape.hpp"

namespace {

using namespace wallflow;
using internal::Matrix;
/// Every ln L_i, and then z_i/L_1 for all kinks but the first.
using Vector = std::vector<double>;

/// One width and centre for each field that changes. The first centre is at z = 0.
struct Kinks {
  Vector widths, centres;
};

struct Tanh {
  double value, slope, curvature;
};

Tanh kink(double from, double to, double width, double offset) {
  // (1 − tanh|x|)/2, in a form that keeps its relative accuracy in the tails.
  const double tail = 1 / (1 + std::exp(2 * std::abs(offset) / width));
  const double slope = 2 * (to - from) * tail * (1 - tail) / width;
  return {offset < 0 ? from + (to - from) * tail : to - (to - from) * tail, slope,
          -std::copysign(2 * (1 - 2 * tail), offset) * slope / width};
}

/// The nodes are z = centre + scale · sinh x for evenly spaced x up to ±reach. They move smoothly
/// with the shape, and the trapezoid rule on them converges as fast as V's kinks allow.
struct SinhGrid {
  explicit SinhGrid(const Kinks& shape) {
    const auto [first, last] = std::ranges::minmax(shape.centres);
    centre = (first + last) / 2;
    scale = 2 * std::ranges::min(shape.widths) + (last - first) / 2;
    reach = std::asinh(((last - first) / 2 + 10 * std::ranges::max(shape.widths)) / scale);
  }
  double centre, scale, reach;
};

class TanhWall final : public WallShape {
 public:
  TanhWall(const FieldEquations& equations, Kinks shape, std::size_t nodes)
      : kinks(std::move(shape)),
        outside_(equations.outside().begin(), equations.outside().end()),
        inside_(equations.inside().begin(), equations.inside().end()),
        points_{kinks.widths[0]} {
    // A field that hardly changes has no shape to speak of, and follows the first that does.
    for (std::size_t i = 0, next = 0; i < outside_.size(); ++i) {
      followed.push_back(equations.changes(i) ? next++ : 0);
    }
    const SinhGrid grid(kinks);
    const double dx = 2 * grid.reach / static_cast<double>(nodes);
    for (std::size_t j = 0; j < nodes; ++j) {
      const double x = (static_cast<double>(j) + 0.5) * dx - grid.reach;
      points_.z.push_back(grid.centre + grid.scale * std::sinh(x));
      points_.dz.push_back(grid.scale * std::cosh(x) * dx);
      for (std::size_t i = 0; i < outside_.size(); ++i) {
        const Tanh phi = at(i, points_.z.back());
        points_.value.push_back(phi.value);
        points_.slope.push_back(phi.slope);
        points_.curvature.push_back(phi.curvature);
      }
    }
  }

  [[nodiscard]] Sloped field(std::size_t i, double z) const override {
    const Tanh phi = at(i, z);
    return {phi.value, phi.slope};
  }
  [[nodiscard]] const WallPoints& points() const override { return points_; }
  [[nodiscard]] std::vector<Feature> features() const override {
    std::vector<Feature> all(kinks.widths.size());
    std::ranges::transform(kinks.widths, kinks.centres, all.begin(),
                           [](double width, double centre) {
                             return Feature{width, centre};
                           });
    return all;
  }

  Kinks kinks;
  std::vector<std::size_t> followed;  ///< each field's kink

 private:
  [[nodiscard]] Tanh at(std::size_t i, double z) const {
    return kink(outside_[i], inside_[i], kinks.widths[followed[i]], z - kinks.centres[followed[i]]);
  }

  Vector outside_, inside_;
  WallPoints points_;
};

Vector packed(const Kinks& shape) {
  Vector y;
  for (const double width : shape.widths) {
    y.push_back(std::log(width));
  }
  for (std::size_t k = 1; k < shape.centres.size(); ++k) {
    y.push_back(shape.centres[k] / shape.widths[0]);
  }
  return y;
}

Kinks unpacked(const Vector& y) {
  const std::size_t count = (y.size() + 1) / 2;
  Kinks shape;
  for (std::size_t k = 0; k < count; ++k) {
    shape.widths.push_back(std::exp(y[k]));
    shape.centres.push_back(k == 0 ? 0 : y[count + k - 1] * shape.widths[0]);
  }
  return shape;
}

/// Signed as the gradient of the wall's tension, so that a stable shape has a positive Jacobian.
Vector imbalance(const FieldEquations& equations, const TanhWall& wall) {
  const WallPoints& points = wall.points();
  const Vector forces = equations.forces(points);
  const std::size_t count = wall.kinks.widths.size();
  Vector push(count);     // ∫ R φ′ dz
  Vector squeeze(count);  // ∫ R φ′ (z − z_k) dz
  Vector inertia(count);  // ∫ φ′² dz
  for (std::size_t n = 0; n < forces.size(); ++n) {
    const std::size_t j = n / wall.followed.size();
    const std::size_t k = wall.followed[n % wall.followed.size()];
    const double work = (forces[n] - points.curvature[n]) * points.slope[n] * points.dz[j];
    push[k] += work;
    squeeze[k] += work * (points.z[j] - wall.kinks.centres[k]);
    inertia[k] += points.slope[n] * points.slope[n] * points.dz[j];
  }
  Vector f;
  for (std::size_t k = 0; k < count; ++k) {
    f.push_back(-squeeze[k] / inertia[k]);
  }
  for (std::size_t k = 1; k < count; ++k) {
    f.push_back((push[0] / inertia[0] - push[k] / inertia[k]) * points.width);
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
bool lost(const Kinks& shape, double usual_width) {
  for (std::size_t k = 0; k < shape.widths.size(); ++k) {
    const double width = shape.widths[k];
    if (!(std::abs(std::log(width / usual_width)) < std::log(50)) ||
        std::abs(shape.centres[k]) > 5 * (width + shape.widths[0])) {
      return true;
    }
  }
  return false;
}

class TanhSolver final : public ShapeSolver {
  std::shared_ptr<const WallShape> guess(const FieldEquations& equations, const WallShape* nearby,
                                         double points_per_width) override {
    Kinks kinks = nearby != nullptr ? static_cast<const TanhWall*>(nearby)->kinks : Kinks{};
    for (std::size_t i = 0; nearby == nullptr && i < equations.outside().size(); ++i) {
      if (equations.changes(i)) {
        kinks.widths.push_back(equations.likely_width());
        kinks.centres.push_back(0);
      }
    }
    const SinhGrid grid(kinks);
    const double widths =
        std::min(2 * grid.reach * grid.scale / std::ranges::min(kinks.widths), 50.0);
    return std::make_shared<TanhWall>(equations, kinks,
                                      static_cast<std::size_t>(widths * points_per_width) | 1U);
  }

  std::shared_ptr<const WallShape> balance(const FieldEquations& equations, const WallShape& start,
                                           double tolerance) override;

  Matrix jacobian_;  ///< kept from one call to the next, since it changes little
};

std::shared_ptr<const WallShape> TanhSolver::balance(const FieldEquations& equations,
                                                     const WallShape& start, double tolerance) {
  const auto wall_at = [&](const Vector& y) {
    return std::make_shared<TanhWall>(equations, unpacked(y), start.points().z.size());
  };
  Vector y = packed(static_cast<const TanhWall&>(start).kinks);
  std::shared_ptr<const TanhWall> wall = wall_at(y);
  Vector f = imbalance(equations, *wall);
  // The step is long enough to see past the ripple that V's kinks leave in the quadrature.
  static constexpr double probe = 0.01;
  const auto differentiate = [&] {
    jacobian_ = Matrix(y.size(), y.size());
    for (std::size_t j = 0; j < y.size(); ++j) {
      Vector moved = y;
      moved[j] += probe;
      std::ranges::transform(imbalance(equations, *wall_at(moved)), f, jacobian_.column(j).begin(),
                             [](double a, double b) { return (a - b) / probe; });
    }
  };
  if (jacobian_.rows() == 0) {
    differentiate();
  }

  const double usual_width = equations.likely_width();
  double radius = 0.5;
  for (int iteration = 0; iteration < 40 && !lost(wall->kinks, usual_width); ++iteration) {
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
    wall = wall_at(y);
    const Vector before = std::exchange(f, imbalance(equations, *wall));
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
  return nullptr;
}

class TanhShape final : public Shape {
  std::unique_ptr<ShapeSolver> solver() const override { return std::make_unique<TanhSolver>(); }
  std::string caveat() const override {
    return "[wall] plugin = \"free\" solves for the true shape";
  }
  bool is_default() const override { return true; }
};

}  // namespace

WALLFLOW_PLUGIN(TanhShape, .name = "tanh",
                .summary = "With a [model]: each field is a tanh, whose width and centre are found",
                .formula = "∫ R_i φ_i′ dz = 0,  ∫ R_i φ_i′ (z − z_i) dz = 0",
                .references = {{"Laurent:2022jrs", "Laurent, Benoit and Cline, James M.",
                                "First principles determination of bubble wall velocity", 2022,
                                "2204.13120"}})
