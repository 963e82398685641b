#include "velocity/mixing.hpp"

#include <algorithm>
#include <cmath>
#include <functional>

#include "wallflow/internal/matrix.hpp"

namespace wallflow::framework::velocity {

double Mixing::norm(const Vector& x) const {
  double sum = 0;
  for (std::size_t i = 0; i < x.size(); ++i) {
    sum += x[i] * weights_[i] * x[i] * weights_[i];
  }
  return std::sqrt(sum);
}

double Mixing::defect(const Vector& x, const Vector& g) const {
  Vector difference(x.size());
  std::ranges::transform(g, x, difference.begin(), std::minus());
  return norm(difference);
}

Mixing::Vector Mixing::next(const Vector& x, const Vector& g) {
  constexpr std::size_t memory = 6;
  Step latest{g, Vector(x.size())};
  for (std::size_t i = 0; i < x.size(); ++i) {
    latest.defect[i] = (g[i] - x[i]) * weights_[i];
  }
  Vector blend = g;
  if (const std::size_t count = steps_.size(); count > 0) {
    internal::Matrix changes(x.size(), count);
    for (std::size_t k = 0; k < count; ++k) {
      std::ranges::transform(latest.defect, steps_[k].defect, changes.column(k).begin(),
                             std::minus());
    }
    using internal::Take;
    internal::Matrix normal = internal::product(changes, Take::transposed, changes, Take::plain);
    Vector shares(count);
    internal::add_product(shares, 1, changes.transposed(), latest.defect);
    for (std::size_t k = 0; k < count; ++k) {
      normal(k, k) = normal(k, k) * (1 + 1e-8) + 1e-300;  // steps may be all but parallel
    }
    internal::LU(normal).solve(shares);
    for (std::size_t k = 0; k < count; ++k) {
      for (std::size_t i = 0; i < x.size(); ++i) {
        blend[i] -= shares[k] * (g[i] - steps_[k].g[i]);
      }
    }
  }
  steps_.push_back(std::move(latest));
  if (steps_.size() > memory) {
    steps_.pop_front();
  }
  return blend;
}

}  // namespace wallflow::framework::velocity
