#include "surface.hpp"

#include <algorithm>

namespace wallflow::models {

SplineAxis::SplineAxis(std::span<const double> points) {
  knots_.assign(order, points.front());
  knots_.insert(knots_.end(), points.begin() + order / 2, points.end() - order / 2);
  knots_.insert(knots_.end(), order, points.back());
  for (const double x : points) {
    rows_.push_back(at(x));
  }
  // The matrix is totally positive, so it needs no pivoting and keeps its band.
  for (std::size_t i = 0; i < rows_.size(); ++i) {
    Basis& row = rows_[i];
    for (std::size_t k = row.first; k < i; ++k) {
      const Basis& pivot = rows_[k];
      const double factor = row.values[k - row.first] /= pivot.values[k - pivot.first];
      for (std::size_t j = k + 1; j < pivot.first + order; ++j) {
        row.values[j - row.first] -= factor * pivot.values[j - pivot.first];
      }
    }
  }
}

// Cox and de Boor's recurrence.
SplineAxis::Basis SplineAxis::at(double x) const {
  const std::size_t above =
      std::upper_bound(knots_.begin() + order, knots_.end() - order, x) - knots_.begin();
  Basis basis{.first = above - order, .values = {1}};
  for (std::size_t degree = 1; degree < order; ++degree) {
    double carried = 0;
    for (std::size_t j = 0; j < degree; ++j) {
      const double left = knots_[above + j - degree];
      const double right = knots_[above + j];
      const double share = basis.values[j] / (right - left);
      basis.values[j] = carried + (right - x) * share;
      carried = (x - left) * share;
    }
    basis.values[degree] = carried;
  }
  return basis;
}

void SplineAxis::fit(double* values, std::size_t stride) const {
  for (std::size_t i = 0; i < size(); ++i) {
    for (std::size_t j = rows_[i].first; j < i; ++j) {
      values[i * stride] -= rows_[i].values[j - rows_[i].first] * values[j * stride];
    }
  }
  for (std::size_t i = size(); i-- > 0;) {
    const Basis& row = rows_[i];
    for (std::size_t j = i + 1; j < row.first + order; ++j) {
      values[i * stride] -= row.values[j - row.first] * values[j * stride];
    }
    values[i * stride] /= row.values[i - row.first];
  }
}

Surface::Surface(const std::vector<std::vector<double>>& axes, std::vector<double> values)
    : axes_(axes.begin(), axes.end()), strides_(axes.size()), coefficients_(std::move(values)) {
  std::size_t stride = 1;
  for (std::size_t k = axes_.size(); k-- > 0;) {
    strides_[k] = stride;
    const std::size_t block = stride * axes_[k].size();
    for (std::size_t first = 0; first < coefficients_.size(); first += block) {
      for (std::size_t j = 0; j < stride; ++j) {
        axes_[k].fit(&coefficients_[first + j], stride);
      }
    }
    stride = block;
  }
}

double Surface::sum(std::span<const SplineAxis::Basis> bases, const double* corner,
                    double less) const {
  double total = 0;
  for (std::size_t i = 0; i < SplineAxis::order; ++i) {
    const double* next = corner + i * strides_[axes_.size() - bases.size()];
    total +=
        bases[0].values[i] * (bases.size() > 1 ? sum(bases.subspan(1), next, less) : *next - less);
  }
  return total;
}

double Surface::operator()(std::span<const double> point) const {
  std::array<SplineAxis::Basis, max_axes> bases;
  const double* corner = coefficients_.data();
  for (std::size_t k = 0; k < axes_.size(); ++k) {
    bases[k] = axes_[k].at(point[k]);
    corner += bases[k].first * strides_[k];
  }
  // The B-splines add up to one. Taking out a nearby value keeps their rounding out of the result.
  return *corner + sum({bases.data(), axes_.size()}, corner, *corner);
}

}  // namespace wallflow::models
