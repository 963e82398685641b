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

Surface::Surface(std::span<const double> x, std::span<const double> y, std::vector<double> values)
    : x_(x), y_(y), coefficients_(std::move(values)) {
  for (std::size_t i = 0; i < x.size(); ++i) {
    y_.fit(&coefficients_[i * y.size()], 1);
  }
  for (std::size_t j = 0; j < y.size(); ++j) {
    x_.fit(&coefficients_[j], y.size());
  }
}

double Surface::operator()(double x, double y) const {
  const SplineAxis::Basis in_x = x_.at(x);
  const SplineAxis::Basis in_y = y_.at(y);
  // The B-splines add up to one. Taking out a nearby value keeps their rounding out of the result.
  const double* corner = &coefficients_[in_x.first * y_.size() + in_y.first];
  double sum = 0;
  for (std::size_t i = 0; i < SplineAxis::order; ++i) {
    for (std::size_t j = 0; j < SplineAxis::order; ++j) {
      sum += in_x.values[i] * in_y.values[j] * (corner[i * y_.size() + j] - *corner);
    }
  }
  return *corner + sum;
}

}  // namespace wallflow::models
