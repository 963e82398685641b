// Anderson's acceleration of the iteration x ← g(x).
#pragma once

#include <deque>
#include <vector>

namespace wallflow::physics {

class Mixing {
 public:
  using Vector = std::vector<double>;

  /// The blend of the latest g's whose defects most nearly cancel. `defect` is any fixed linear
  /// measure of g(x) − x.
  Vector next(const Vector& g, const Vector& defect);

 private:
  struct Step {
    Vector g, defect;
  };
  std::deque<Step> steps_;
};

}  // namespace wallflow::physics
