// A collision term that allows a second, plain solution: E·C = Ē δf/τ at the true mass.
#pragma once

#include <optional>
#include <vector>

#include "wallflow/strategy.hpp"

namespace wallflow::testing {

/// For a problem of one species.
std::shared_ptr<const Collisions> relaxation_time(double tau);

/// The friction, by Runge–Kutta on Hamilton's equations and δf together, path by path.
/// `bottom` is the z of a dip's lowest point, if there is one.
double friction_along_paths(const Problem& problem, double tau, std::optional<double> bottom = {});

/// δf at one point, by the same steps backward in time.
double delta_f_along_path(const Problem& problem, double tau, double z, double p_perp, double p_z);

}  // namespace wallflow::testing
