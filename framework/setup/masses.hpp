// What a species' mass depends on, found by trying it.
#pragma once

#include <cstddef>
#include <vector>

#include "setup/plan.hpp"

namespace wallflow::framework {

/// The fields in GeV, at each of a few trials.
using FieldTrials = std::vector<std::vector<double>>;

/// Values of about T, no two alike, and some from the case's wall if it has one.
FieldTrials field_trials(const Case& one);

/// m² at each trial. NaN where the plugin throws, which the solve reports if it meets the same.
std::vector<double> masses_at(const Species& species, const FieldTrials& trials,
                              double temperature);

/// Equal but for rounding, or NaN in the same places.
bool same_masses(const std::vector<double>& a, const std::vector<double>& b);

/// The first species whose mass depends on this field, or null.
const PreparedSpecies* reader_of(const Case& one, std::size_t field);

}  // namespace wallflow::framework
