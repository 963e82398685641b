// The tables and figures of `wallflow transition`.
#pragma once

#include "data/results.hpp"
#include "report/page.hpp"

namespace wallflow::framework {

std::string transition_summary(const Results& results);
std::vector<Chapter> transition_chapters(const Results& results, const std::string& reference);
/// A scan's points on (α, β/H), coloured by v_w and by signal-to-noise.
Figure strength_figure(const Table& sample);

/// The first row of each case and step that has an action.
std::vector<const Row*> rows_with_action(const Results& results);

}  // namespace wallflow::framework
