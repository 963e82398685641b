// The noise of a function that should be smooth.
#pragma once

#include <functional>

namespace wallflow::physics {

/// The root-mean-square distance of f from the nearest quintic, on −1 < x < 1.
double scatter(const std::function<double(double x)>& f);

}  // namespace wallflow::physics
