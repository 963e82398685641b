// What a run shows its user: a short table for the terminal, and the report.
#pragma once

#include <string>

#include "report/page.hpp"
#include "results/results.hpp"

namespace wallflow::framework {

/// `reference` names the strategy that deviations are measured from, in place of the recipe's.
std::string terminal_summary(const Results& results, const std::string& reference = {});
ReportFiles make_report(const Results& results, const std::string& reference = {});

}  // namespace wallflow::framework
