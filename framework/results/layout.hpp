// Results ↔ results.h5.
#pragma once

#include <filesystem>
#include <string>

#include "results/results.hpp"

namespace wallflow::framework {

std::string results_h5(const Results& results);

/// Reads a result folder back whole. Throws InputError if it is none, is damaged, or is of a newer
/// format.
Results read_results(const std::filesystem::path& folder);

}  // namespace wallflow::framework
