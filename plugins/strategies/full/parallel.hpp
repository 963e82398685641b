// Lets one solve use the threads that have no job of their own.
#pragma once

#include <cstddef>
#include <functional>

namespace wallflow::full {

/// Calls work(first, end) on ranges that cover 0 to `count`. What it does at one index must not
/// depend on the others, so that no digit depends on the number of threads.
void in_parallel(std::size_t count, const std::function<void(std::size_t, std::size_t)>& work);

}  // namespace wallflow::full
