// From a plan to its results and their folder, for the program, the library and Python alike.
#pragma once

#include <filesystem>
#include <optional>

#include "base/parallel.hpp"
#include "setup/plan.hpp"

namespace wallflow::framework {

enum class Goal { friction, velocity };

/// Throws InputError, before any solve, if the recipe is not one for that goal or the folder cannot
/// be used. Call it inside `with_threads`.
Results solve_plan(const Plan& plan, Goal goal, const std::optional<std::filesystem::path>& out,
                   const Progress& progress = {});

}  // namespace wallflow::framework
