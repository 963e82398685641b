#include "parallel.hpp"

#include <tbb/parallel_for.h>
#include <tbb/task_arena.h>

namespace wallflow::full {

void in_parallel(std::size_t count, const std::function<void(std::size_t, std::size_t)>& work) {
  // More pieces than this would each be over before a thread had fetched it.
  constexpr std::size_t most_pieces = 8;
  if (tbb::this_task_arena::max_concurrency() == 1) {
    return work(0, count);
  }
  tbb::this_task_arena::isolate([&] {
    tbb::parallel_for(std::size_t{0}, most_pieces, [&](std::size_t piece) {
      work(count * piece / most_pieces, count * (piece + 1) / most_pieces);
    });
  });
}

}  // namespace wallflow::full
