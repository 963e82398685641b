// The tables and figures of `wallflow velocity`.
#pragma once

#include <string>
#include <vector>

#include "report/comparison.hpp"
#include "report/page.hpp"

namespace wallflow::framework {

/// `reference` names the strategy that deviations are measured from; by default the first.
std::string velocity_summary(const Results& results, const std::string& reference);
std::vector<Chapter> velocity_chapters(const Results& results, const std::string& reference);
/// Every wall of every run, each beside its like in the first.
std::vector<TextTable> velocity_tables(const std::vector<NamedResults>& runs);

}  // namespace wallflow::framework
