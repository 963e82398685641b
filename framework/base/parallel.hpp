// Runs independent jobs on oneTBB's threads.
#pragma once

#include <cstddef>
#include <functional>

namespace wallflow::framework {

/// Told after each job, by one thread at a time. It may throw Interrupted to stop the rest.
using Progress = std::function<void(std::size_t done, std::size_t total)>;

/// Calls `work` with at most this many threads (0 for all), a serial BLAS and no GSL error handler.
void with_threads(int threads, const std::function<void()>& work);
/// How many threads work here.
int thread_count();

/// Starts the jobs in order, each as a thread falls free: put the long ones first.
void for_each_job(std::size_t count, const std::function<void(std::size_t)>& job,
                  const Progress& progress = {});

}  // namespace wallflow::framework
