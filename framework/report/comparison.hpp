// Frictions side by side: strategies, cases, and stored runs.
#pragma once

#include <cstddef>
#include <string>
#include <vector>

#include "report/series.hpp"
#include "report/table.hpp"

namespace wallflow::framework {

/// A table of the strategies for each case, and then one of the cases.
std::vector<TextTable> friction_tables(const std::vector<CaseSeries>& cases, std::size_t most_rows);

struct NamedResults {
  std::string name;
  Results results;
};

/// Each case and strategy of the first run, beside its likes in the others.
std::vector<TextTable> friction_tables(const std::vector<NamedResults>& runs);

/// "+12.3%", or nothing for NaN.
std::string percent(double deviation);

}  // namespace wallflow::framework
