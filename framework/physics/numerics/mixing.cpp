#include "physics/numerics/mixing.hpp"

#include <algorithm>
#include <functional>

#include "wallflow/internal/matrix.hpp"

namespace wallflow::physics {

Mixing::Vector Mixing::next(const Vector& g, const Vector& defect) {
  constexpr std::size_t memory = 3;
  Vector blend = g;
  if (const std::size_t count = steps_.size(); count > 0) {
    internal::Matrix changes(defect.size(), count);
    for (std::size_t k = 0; k < count; ++k) {
      std::ranges::transform(defect, steps_[k].defect, changes.column(k).begin(), std::minus());
    }
    using internal::Take;
    internal::Matrix normal = internal::product(changes, Take::transposed, changes, Take::plain);
    Vector shares(count);
    internal::add_product(shares, 1, changes.transposed(), defect);
    for (std::size_t k = 0; k < count; ++k) {
      normal(k, k) = normal(k, k) * (1 + 1e-4) + 1e-300;  // steps may be all but parallel
    }
    internal::LU(normal).solve(shares);
    for (std::size_t k = 0; k < count; ++k) {
      for (std::size_t i = 0; i < g.size(); ++i) {
        blend[i] -= shares[k] * (g[i] - steps_[k].g[i]);
      }
    }
  }
  steps_.push_back({g, defect});
  if (steps_.size() > memory) {
    steps_.pop_front();
  }
  return blend;
}

}  // namespace wallflow::physics
