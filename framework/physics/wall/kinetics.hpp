// All that the wall needs to know of the particles that are out of equilibrium, and of its shape.
#pragma once

#include <functional>
#include <span>
#include <string>
#include <vector>

#include "wallflow/shape.hpp"
#include "wallflow/strategy.hpp"

namespace wallflow::physics {

/// As the members of `Problem` with these names.
struct Wall {
  std::vector<std::function<Sloped(double z)>> fields;
  /// Its temperature reaches the masses. If empty, they see T = 1.
  std::function<Flow(double z)> flow;
  std::vector<double> grid;
  double width = 1;
};

/// m²(φ, T). It may be negative or NaN.
using Mass2 = std::function<double(std::span<const double> fields, double t)>;

struct Kinetics {
  std::vector<Mass2> masses;  ///< of `Problem::species`
  /// The Boltzmann equation on a wall, and its solver.
  std::function<Problem(Wall wall)> pose;
  std::shared_ptr<const Strategy> strategy;
  std::string who;       ///< to blame for what the strategy throws
  double tolerance = 0;  ///< asked of v_w; 0 leaves the accuracy to the strategy

  std::shared_ptr<const Shape> shape;
  std::string shape_who;
  bool is_ansatz = true;
};

}  // namespace wallflow::physics
