// Solves one point of a scan.
#pragma once

#include <memory>
#include <vector>

#include "scan/record.hpp"
#include "setup/plan.hpp"

namespace wallflow::framework {

/// The descriptor on which a child process talks to its parent.
inline constexpr int worker_socket = 3;

/// Velocities if the plan has a model, and otherwise frictions.
Record solve_for_scan(const Plan& plan);
/// Whatever goes wrong is in the record, unless it is Interrupted.
Record solve_task(const Recipe& recipe, const Task& task,
                  const std::shared_ptr<IntegralCache>& cache);

/// A child process's whole life: it reads a recipe and then tasks, one to a line, and answers each.
void serve_tasks();

}  // namespace wallflow::framework
