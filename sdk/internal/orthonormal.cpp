#include "wallflow/internal/orthonormal.hpp"

#include <cmath>
#include <numeric>

#include "wallflow/internal/matrix.hpp"

namespace wallflow::internal {

Orthonormal::Orthonormal(const Rule& measure, std::size_t count) {
  std::vector<double> older(measure.size(), 0);
  std::vector<double> old(measure.size(), 0);
  double previous_norm = 0;
  for (std::size_t i = 0; i < count; ++i) {
    double mean = 0;
    for (std::size_t n = 0; n < measure.size(); ++n) {
      mean += measure[n].weight * measure[n].x * old[n] * old[n];
    }
    double norm = 0;
    for (std::size_t n = 0; n < measure.size(); ++n) {
      older[n] = i == 0 ? 1 : (measure[n].x - mean) * old[n] - previous_norm * older[n];
      norm += measure[n].weight * older[n] * older[n];
    }
    norm = std::sqrt(norm);
    for (double& value : older) {
      value /= norm;
    }
    old.swap(older);
    scale.push_back(1 / norm);
    shift.push_back(mean);
    back.push_back(previous_norm / norm);
    previous_norm = norm;
  }
}

void Orthonormal::evaluate(double x, std::span<double> values) const {
  for (std::size_t i = 0; i < values.size(); ++i) {
    values[i] =
        i == 0 ? scale[0]
               : scale[i] * (x - shift[i]) * values[i - 1] - (i > 1 ? back[i] * values[i - 2] : 0);
  }
}

// Golub and Welsch's method.
Rule Orthonormal::gauss_rule() const {
  const std::size_t count = size() - 1;
  Matrix jacobi(count, count);
  for (std::size_t i = 0; i < count; ++i) {
    jacobi(i, i) = shift[i + 1];
    if (i > 0) {
      jacobi(i, i - 1) = 1 / scale[i];
    }
  }
  Rule rule;
  std::vector<double> values(count);
  for (const double x : symmetric_spectrum(jacobi).values) {
    // Christoffel's sum keeps the far weights, which an eigenvector would lose to round-off.
    evaluate(x, values);
    rule.push_back({x, 1 / std::inner_product(values.begin(), values.end(), values.begin(), 0.0)});
  }
  return rule;
}

}  // namespace wallflow::internal
