// A straight path: all fields follow one tanh, whose width is such that nothing squeezes it.
#include <cmath>
#include <wallflow/shape.hpp>

namespace {

using namespace wallflow;

class Straight final : public WallShape {
 public:
  Straight(const FieldEquations& equations, double width, double points_per_width)
      : fineness(points_per_width),
        outside_(equations.outside().begin(), equations.outside().end()),
        inside_(equations.inside().begin(), equations.inside().end()),
        points_{width} {
    const int half = static_cast<int>(10 * fineness);
    for (int j = -half; j <= half; ++j) {
      const double z = j * width / fineness;
      points_.z.push_back(z);
      points_.dz.push_back(width / fineness);
      for (std::size_t i = 0; i < outside_.size(); ++i) {
        const Sloped phi = field(i, z);
        points_.value.push_back(phi.value);
        points_.slope.push_back(phi.slope);
        points_.curvature.push_back(-2 * std::tanh(z / width) * phi.slope / width);
      }
    }
  }

  [[nodiscard]] Sloped field(std::size_t i, double z) const override {
    const double t = std::tanh(z / points_.width);
    const double step = inside_[i] - outside_[i];
    return {outside_[i] + step * (1 + t) / 2, step * (1 - t * t) / (2 * points_.width)};
  }
  [[nodiscard]] const WallPoints& points() const override { return points_; }
  [[nodiscard]] std::vector<Feature> features() const override { return {{points_.width, 0}}; }

  double fineness;

 private:
  std::vector<double> outside_, inside_;
  WallPoints points_;
};

class Solver final : public ShapeSolver {
  std::shared_ptr<const WallShape> guess(const FieldEquations& equations, const WallShape* nearby,
                                         double points_per_width) override {
    const double width = nearby != nullptr ? nearby->points().width : equations.likely_width();
    return std::make_shared<Straight>(equations, width, points_per_width);
  }

  // In balance Σ ∫ φ″ φ′ z dz = Σ ∫ U φ′ z dz, and their ratio goes about as 1/L².
  std::shared_ptr<const WallShape> balance(const FieldEquations& equations, const WallShape& start,
                                           double tolerance) override {
    double width = start.points().width;
    for (int step = 0; step < 100 && std::isfinite(width); ++step) {
      auto wall = std::make_shared<Straight>(equations, width,
                                             static_cast<const Straight&>(start).fineness);
      const WallPoints& at = wall->points();
      const std::vector<double> forces = equations.forces(at);
      double bending = 0;
      double pulling = 0;
      for (std::size_t n = 0; n < forces.size(); ++n) {
        const double z = at.z[n / equations.outside().size()];
        bending += at.curvature[n] * at.slope[n] * z;
        pulling += forces[n] * at.slope[n] * z;
      }
      if (std::abs(bending / pulling - 1) < tolerance) {
        return wall;
      }
      width *= std::sqrt(bending / pulling);
    }
    return nullptr;
  }
};

class Kept final : public Shape {
  std::unique_ptr<ShapeSolver> solver() const override { return std::make_unique<Solver>(); }
  std::string caveat() const override { return "[wall] plugin = \"free\" lets the path bend"; }
};

}  // namespace

WALLFLOW_PLUGIN(Kept, .name = "kept_shape", .summary = "All fields follow one tanh")
