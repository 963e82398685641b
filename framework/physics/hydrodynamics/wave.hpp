// The self-similar flow on one side of the wall: a compression wave ahead, or a rarefaction behind.
#pragma once

#include <vector>

#include "physics/thermodynamics/phase.hpp"

namespace wallflow::physics {

/// The speed of `u` as seen from a frame that moves at `xi`, counted towards the centre.
inline double relative_speed(double xi, double u) { return (xi - u) / (1 - xi * u); }

struct WavePoint {
  double xi = 0;  ///< r/t
  double u = 0;   ///< the fluid's speed in the frame of the bubble's centre
  double t = 0;
};

struct Wave {
  std::vector<WavePoint> points;  ///< from the wall to the wave's far end
  double kinetic = 0;             ///< ∫ w γ² u² ξ² dξ
};

enum class WaveKind {
  compression,  ///< ends in a shock into the plasma at T_n
  rarefaction,  ///< ends where the fluid has come to rest
};

/// `dense` gives enough points to draw.
Wave follow_wave(Phase& phase, WavePoint wall, WaveKind kind, bool dense = false);

/// The fluid's speed behind a shock that heats the plasma at rest from T_n to t. T_n is the
/// phase's start, and below it the speed is negative.
double speed_behind_shock(Phase& phase, double t);

}  // namespace wallflow::physics
