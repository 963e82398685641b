// From a plan to its results and their folder, and back: for the program, the library and Python.
#pragma once

#include <filesystem>
#include <optional>

#include "pipeline/stage.hpp"

namespace wallflow::framework {

/// Throws InputError, before any solve, if the plan does not fit its stage or the folder cannot be
/// used. Call it inside `with_threads`.
Results solve_plan(const Plan& plan, const std::optional<std::filesystem::path>& out = {},
                   const Progress& progress = {}, Detail detail = Detail::all);

/// Throws InputError if the folder holds no results, or damaged or newer ones.
Results read_results(const std::filesystem::path& folder);

/// For the terminal: the answer and its errors, on one screen.
std::string summary_of(const Results& results, const std::string& reference = {});
ReportFiles make_report(const Results& results, const std::string& reference = {});

}  // namespace wallflow::framework
