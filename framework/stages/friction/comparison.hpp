// Frictions side by side: strategies, cases, and stored runs.
#pragma once

#include <cstddef>
#include <string>
#include <vector>

#include "report/text_table.hpp"
#include "stages/friction/series.hpp"

namespace wallflow::framework {

/// A table of the strategies for each case, and then one of the cases. With `lines`, they keep
/// only so many velocities that all fit in those.
std::vector<TextTable> friction_tables(const std::vector<CaseSeries>& cases, std::size_t lines = 0);

/// Each case and strategy of the first run, beside its likes in the others.
std::vector<TextTable> friction_tables(const std::vector<Named<Results>>& runs);

}  // namespace wallflow::framework
