// Internal: may change in any release.
// Hot loops are compiled once for each instruction set and chosen at run time, so that one binary
// is fast on a new processor and still runs on an old one.
#pragma once

namespace wallflow::internal {

enum class Instructions { baseline, avx2, avx512 };

/// The best that this processor has, unless WALLFLOW_SIMD names a lesser one.
Instructions instructions();

#if defined(__x86_64__)
// Clang flattens only one level of calls. Those that are left would pass vectors in other registers
// than their callees read, which its own inliner knows to avoid.
#ifdef __clang__
#define WALLFLOW_FLATTEN
#else
#define WALLFLOW_FLATTEN flatten
#endif

template <class Loop>
__attribute__((target("avx2,fma"), WALLFLOW_FLATTEN)) void run_avx2(const Loop& loop) {
  loop();
}

template <class Loop>
__attribute__((target("avx2,fma,avx512f,avx512vl,avx512dq"), WALLFLOW_FLATTEN)) void run_avx512(
    const Loop& loop) {
  loop();
}
#endif

/// Runs `loop`, with all that it calls inlined, on the best instruction set.
template <class Loop>
void tuned(const Loop& loop) {
#if defined(__x86_64__)
  switch (instructions()) {
    case Instructions::avx512:
      return run_avx512(loop);
    case Instructions::avx2:
      return run_avx2(loop);
    case Instructions::baseline:
      break;
  }
#endif
  loop();
}

}  // namespace wallflow::internal
