#include "base/parallel.hpp"

#include <tbb/info.h>
#include <tbb/task_arena.h>
#include <tbb/task_group.h>

#include <algorithm>
#include <atomic>
#include <exception>
#include <mutex>

#include "wallflow/internal/gsl.hpp"
#include "wallflow/internal/matrix.hpp"

namespace wallflow::framework {

void with_threads(int threads, const std::function<void()>& work) {
  const internal::SerialBlas serial;
  const internal::QuietGsl quiet;
  const int available = tbb::info::default_concurrency();
  tbb::task_arena(threads > 0 ? std::min(threads, available) : available).execute(work);
}

int thread_count() { return tbb::this_task_arena::max_concurrency(); }

void for_each_job(std::size_t count, const std::function<void(std::size_t)>& job,
                  const Progress& progress) {
  std::atomic<std::size_t> next = 0;
  std::mutex mutex;
  std::size_t done = 0;
  std::exception_ptr error;
  const auto work = [&] {
    // Caught here because TBB would cancel the loops inside other jobs, leaving them half done.
    try {
      for (std::size_t index = next++; index < count; index = next++) {
        // A job that waits for its own loops must not start another job, which may wait for it.
        tbb::this_task_arena::isolate([&] { job(index); });
        const std::scoped_lock lock(mutex);
        if (progress) {
          progress(++done, count);
        }
      }
    } catch (...) {
      next = count;
      const std::scoped_lock lock(mutex);
      error = error ? error : std::current_exception();
    }
  };
  tbb::task_group group;
  for (std::size_t i = 1; i < std::min<std::size_t>(count, thread_count()); ++i) {
    group.run(work);
  }
  group.run_and_wait(work);
  if (error) {
    std::rethrow_exception(error);
  }
}

}  // namespace wallflow::framework
