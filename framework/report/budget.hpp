// A budget on the terminal and on the page.
#pragma once

#include "data/results.hpp"
#include "report/page.hpp"

namespace wallflow::framework {

/// Both errors on one line for each result, or with no budget, one line that says how to get it.
std::string budget_summary(const Results& results);

/// What that leaves of a screen.
std::size_t lines_for_answer(const Results& results);

/// With no budget it has that line alone.
Chapter budget_chapter(const Results& results);

}  // namespace wallflow::framework
