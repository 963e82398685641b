// A quintic spline through values on a rectangular grid. GSL's cubic ones will not do: the sound
// speed is a second derivative, and radiation's T⁴ must come out exactly, since it dwarfs the rest.
#pragma once

#include <array>
#include <cstddef>
#include <span>
#include <vector>

namespace wallflow::models {

/// The B-splines that interpolate on some points, with not-a-knot ends.
class SplineAxis {
 public:
  static constexpr std::size_t order = 6;

  /// At least `order` points, ascending.
  explicit SplineAxis(std::span<const double> points);

  struct Basis {
    std::size_t first = 0;  ///< the others are zero here
    std::array<double, order> values = {};
  };
  [[nodiscard]] Basis at(double x) const;
  /// Turns the values at the points, `stride` apart, into coefficients.
  void fit(double* values, std::size_t stride) const;
  [[nodiscard]] std::size_t size() const { return rows_.size(); }

 private:
  std::vector<double> knots_;
  std::vector<Basis> rows_;  ///< the matrix of B_j(x_i), and then its LU factors
};

class Surface {
 public:
  static constexpr std::size_t max_axes = 4;

  /// The last axis runs fastest in `values`.
  Surface(const std::vector<std::vector<double>>& axes, std::vector<double> values);
  double operator()(std::span<const double> point) const;

 private:
  /// Over the last axes, as many as there are `bases`.
  [[nodiscard]] double sum(std::span<const SplineAxis::Basis> bases, const double* corner,
                           double less) const;

  std::vector<SplineAxis> axes_;
  std::vector<std::size_t> strides_;
  std::vector<double> coefficients_;
};

}  // namespace wallflow::models
