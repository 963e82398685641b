// One field between the rows of a table.
#pragma once

#include <algorithm>
#include <vector>

#include "wallflow/values.hpp"

namespace wallflow::profiles {

using List = std::vector<double>;

/// By ascending z.
struct Rows {
  List z, phi;

  [[nodiscard]] double range() const { return std::ranges::max(phi) - std::ranges::min(phi); }
};

/// Cubics through at least four rows, monotonic wherever those are, and constant beyond them.
class Curve {
 public:
  explicit Curve(Rows rows);

  /// If not, it must not be evaluated.
  [[nodiscard]] bool finite() const { return !slopes_.empty(); }
  [[nodiscard]] const Rows& rows() const { return rows_; }
  [[nodiscard]] double slope(std::size_t row) const { return slopes_[row]; }
  Sloped operator()(double at) const;

 private:
  Rows rows_;
  List slopes_;
};

}  // namespace wallflow::profiles
