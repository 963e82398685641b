// A shape plugin: the form that the fields may take across a wall whose speed is sought, and a way
// to balance it. At a trial speed the field equations are
//
//   φ_i″ = U_i + λ φ_i′,    U_i = ∂V/∂φ_i + Σ N (∂m²/∂φ_i) ∫ δf/2E,
//
// where λ is whatever keeps the wall in place. All is in units of T_n. The bubble is at z → +∞.
#pragma once

#include <cstddef>
#include <memory>
#include <span>
#include <string>
#include <vector>

#include "wallflow/plugin.hpp"

namespace wallflow {

/// The fields at ascending z. In the last three lists the field's index runs fastest.
struct WallPoints {
  double width = 1;  ///< δf stretches with this while a shape is adjusted
  std::vector<double> z = {};
  std::vector<double> dz = {};  ///< each point's weight in an integral
  std::vector<double> value = {}, slope = {}, curvature = {};
};

/// At one speed and for one δf, with T(z) following the fields. The framework implements it. Its
/// functions throw Failure, which a plugin should let pass.
class FieldEquations {
 public:
  virtual ~FieldEquations() = default;
  /// The fields far outside and far inside.
  [[nodiscard]] virtual std::span<const double> outside() const = 0;
  [[nodiscard]] virtual std::span<const double> inside() const = 0;
  /// Whether a field differs between the phases by enough to matter. The same at every speed.
  [[nodiscard]] virtual bool changes(std::size_t field) const = 0;
  /// Of one tanh for all fields, as the barrier suggests.
  [[nodiscard]] virtual double likely_width() const = 0;
  /// U_i at each point.
  [[nodiscard]] virtual std::vector<double> forces(const WallPoints& points) const = 0;
  /// For each point and each i, every ∂U_i/∂φ_k and then every ∂U_i/∂φ_k′, to about a per cent.
  [[nodiscard]] virtual std::vector<double> stiffness(const WallPoints& points) const = 0;
};

/// One wall. Any thread may read it.
class WallShape {
 public:
  /// The fields change within two widths of the centre.
  struct Feature {
    double width = 1;
    double centre = 0;
  };

  virtual ~WallShape() = default;
  [[nodiscard]] virtual Sloped field(std::size_t i, double z) const = 0;
  /// Where the framework weighs the field equations.
  [[nodiscard]] virtual const WallPoints& points() const = 0;
  /// All of them. The first has the width of `points`.
  [[nodiscard]] virtual std::vector<Feature> features() const = 0;
};

/// For one search, on one thread. It is only ever handed shapes that it, or another solver of the
/// same plugin, made.
class ShapeSolver {
 public:
  virtual ~ShapeSolver() = default;
  /// Between these equations' phases, and like `nearby` if that is not null. It has about that many
  /// points in a width, as has whatever `balance` makes of it.
  [[nodiscard]] virtual std::shared_ptr<const WallShape> guess(const FieldEquations& equations,
                                                               const WallShape* nearby,
                                                               double points_per_width) = 0;
  /// Null if no shape near `start` is balanced. `tolerance` is relative to the widths.
  [[nodiscard]] virtual std::shared_ptr<const WallShape> balance(const FieldEquations& equations,
                                                                 const WallShape& start,
                                                                 double tolerance) = 0;
};

class WALLFLOW_API Shape : public Plugin {
 public:
  static constexpr Kind kind{"shape", "[wall]", 5, "velocity"};
  ~Shape() override;

  [[nodiscard]] virtual std::unique_ptr<ShapeSolver> solver() const = 0;
  /// Empty if the equations hold at every z. For an ansatz: what to use in its place, as advice.
  [[nodiscard]] virtual std::string caveat() const = 0;
  /// Whether it serves a recipe that has a [model] and names no shape.
  [[nodiscard]] virtual bool is_default() const { return false; }
};

}  // namespace wallflow
