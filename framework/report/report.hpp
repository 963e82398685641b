// The page of one run, around its stage's own chapters.
#pragma once

#include "data/results.hpp"
#include "report/page.hpp"

namespace wallflow::framework {

/// Failures and warnings come first, and what was run last.
Page page_of(const Results& results, std::vector<Chapter> chapters);

}  // namespace wallflow::framework
