// Anderson's acceleration of the iteration x ← g(x).
#pragma once

#include <deque>
#include <vector>

namespace wallflow::framework::velocity {

class Mixing {
 public:
  using Vector = std::vector<double>;

  /// The defect g(x) − x is measured after it is multiplied by `weights`.
  explicit Mixing(Vector weights) : weights_(std::move(weights)) {}

  [[nodiscard]] double norm(const Vector& x) const;
  [[nodiscard]] double defect(const Vector& x, const Vector& g) const;
  /// The blend of the latest g's whose defects most nearly cancel.
  Vector next(const Vector& x, const Vector& g);

 private:
  struct Step {
    Vector g, defect;
  };
  Vector weights_;
  std::deque<Step> steps_;
};

}  // namespace wallflow::framework::velocity
