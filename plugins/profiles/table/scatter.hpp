// A dense table that was saved with few digits is a staircase, and one from a solver may be noisy.
// A curve through every row would then have a slope that is mostly noise, and the force with it.
#pragma once

#include "curve.hpp"

namespace wallflow::profiles {

/// About the largest rounding or noise in the rows. Zero if they show none.
double scatter(const Rows& rows);

/// Fewer rows, on a smooth curve that lies within about `noise` of all of these.
Rows smoothed(const Rows& rows, double noise);

}  // namespace wallflow::profiles
