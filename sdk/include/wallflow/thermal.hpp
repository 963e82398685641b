// The one-loop potential of a single state. For m² < 0 each function gives its real part.
#pragma once

#include "wallflow/errors.hpp"
#include "wallflow/values.hpp"

namespace wallflow {

/// J_b(y) = ∫₀^∞ dx x² ln(1 − exp(−√(x² + y))), with y = m²/T². J_b(0) = −π⁴/45.
WALLFLOW_API double j_boson(double y);
/// J_f(y) = ∫₀^∞ dx x² ln(1 + exp(−√(x² + y))). J_f(0) = +7π⁴/360.
WALLFLOW_API double j_fermion(double y);

/// T⁴ J_b/2π² for a boson, and −T⁴ J_f/2π² for a fermion.
WALLFLOW_API double thermal_potential(Statistics statistics, double mass2, double temperature);
/// Coleman and Weinberg's ±m⁴ [ln(|m²|/μ²) − c]/64π², with + for a boson and μ = `scale`. In the
/// MS-bar scheme c is 5/6 for a gauge boson and 3/2 otherwise.
WALLFLOW_API double vacuum_potential(Statistics statistics, double mass2, double scale, double c);

}  // namespace wallflow
