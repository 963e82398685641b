// A minimum of V at one temperature.
#pragma once

#include <optional>
#include <vector>

#include "physics/thermodynamics/potential.hpp"

namespace wallflow::physics {

struct Minimum {
  double t = 0;
  Fields fields;
  Fields drift;  ///< dφ/dT
  double pressure = 0;
  double entropy = 0;        ///< dp/dT
  double entropy_slope = 0;  ///< d²p/dT², with the fields following their minimum
  /// What V's noise leaves uncertain.
  double entropy_noise = 0, slope_noise = 0;
  double fields_noise = 0;  ///< as `EffectivePotential::distance` measures it
  /// Orthonormal directions in which V does not change, such as a Goldstone boson's.
  std::vector<Fields> flat;

  [[nodiscard]] double sound2() const { return entropy / (t * entropy_slope); }
};

/// The minimum that lies downhill from `start`, if there is one within `reach` in `distance`.
std::optional<Minimum> descend(const EffectivePotential& potential, Fields start, double t,
                               double reach);

/// Slides two minima along their flat directions to where they are nearest. A wall joins those
/// points, since any others would cost more gradient energy.
void align(const EffectivePotential& potential, Minimum& a, Minimum& b);

}  // namespace wallflow::physics
