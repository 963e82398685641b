// V along straight lines in the fields: its scales, and where to look for its minima.
#pragma once

#include <optional>
#include <vector>

#include "physics/nucleation/free_energy.hpp"

namespace wallflow::physics {

/// How far from the origin the cold potential has its nearest and its farthest valley.
struct VacuumScales {
  double least = 0, most = 0;
  std::optional<Failure> unbounded = {};  ///< V falls below those valleys not far beyond them
};

/// `hint` is a likely distance, or 0. Throws Failure if V falls and has no valley. With no valley
/// and no fall, the scales are the hint or else `fallback`.
VacuumScales vacuum_scales(const FreeEnergy& potential, double hint, double fallback);

struct Dips {
  std::vector<std::pair<Fields, double>> points;  ///< with V there
  /// The first point where V is not known, on the ray that had fallen lowest before such a point.
  Fields edge = {};
  double before_edge = HUGE_VAL;
};

/// The local minima along rays from `centre`, less their mirror images.
Dips dips_around(const FreeEnergy& potential, const Fields& centre, double t,
                 const VacuumScales& scales, bool axes_only);

/// Why V is not known there.
Failure failure_at(const FreeEnergy& potential, const Fields& fields, double t);

}  // namespace wallflow::physics
