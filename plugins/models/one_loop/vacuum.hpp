// The vacuum at which the on-shell scheme keeps the tree potential's minimum and masses.
#pragma once

#include "content.hpp"

namespace wallflow::models {

/// "h = 246 GeV, s = 0 GeV"
std::string describe(std::span<const std::string> fields, const Point& point);

/// The tree potential's minimum, which `given` must be to 1%. Throws InputError if it is none.
/// `scale` is a typical field, in GeV.
Point exact_vacuum(const Formula& tree, const Family& scalars, const Point& given,
                   std::span<const std::string> fields, double scale);

/// The mass² of the scalar that points along the vacuum: the Higgs, in the Standard Model.
double radial_mass2(const Family& scalars, const Point& vacuum);

}  // namespace wallflow::models
