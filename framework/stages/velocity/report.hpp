// The tables and figures of `wallflow velocity`.
#pragma once

#include <string>
#include <vector>

#include "data/results.hpp"
#include "report/page.hpp"

namespace wallflow::framework {

/// Whether a row of `col::wall` has a second stable zero.
bool has_faster_wall(const Row& wall);

/// `reference` names the strategy that deviations are measured from; by default the first.
std::string velocity_summary(const Results& results, const std::string& reference);
std::vector<Chapter> velocity_chapters(const Results& results, const std::string& reference);

}  // namespace wallflow::framework
