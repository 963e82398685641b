// The range and ticks of a panel's axis.
#pragma once

#include "report/figure.hpp"

namespace wallflow::framework {

struct Scale {
  double from = 0, to = 1;
  double tick = 0;  ///< the step between labels, or their ratio on a logarithmic axis
};

Scale x_scale(const Panel& panel);
Scale y_scale(const Panel& panel);
/// A round step that gives a few labels between `from` and `to`.
double round_step(double from, double to);

}  // namespace wallflow::framework
