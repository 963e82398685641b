// Solves every case, strategy and velocity of a plan.
#pragma once

#include <string>
#include <vector>

#include "base/parallel.hpp"
#include "results/results.hpp"
#include "setup/plan.hpp"

namespace wallflow::framework {

/// One point of a plan, valid while the plan lives. `problem_at` gives its Problem.
struct Job {
  const Case* one = nullptr;
  const PreparedStrategy* strategy = nullptr;
  double velocity = 0;
};

/// In the order of `Results::points`.
std::vector<Job> jobs_of(const Plan& plan);

enum class Detail {
  all,
  friction_only,  ///< no F(z) and no samples of δf
};

/// A point that fails is recorded as such. Call it inside `with_threads`.
Results solve_frictions(const Plan& plan, const Progress& progress = {},
                        Detail detail = Detail::all);

}  // namespace wallflow::framework
