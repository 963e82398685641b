// Lines of equal height on a map.
#pragma once

#include "report/figure.hpp"

namespace wallflow::framework {

/// One guide, with that many levels evenly spaced within the map's colour scale.
Curve contours(const Map& map, int levels);

}  // namespace wallflow::framework
