#include "wallflow/internal/tuned.hpp"

#include <cstdlib>
#include <string_view>

namespace wallflow::internal {
namespace {

Instructions detect() {
#if defined(__x86_64__)
  const char* setting = std::getenv("WALLFLOW_SIMD");
  const std::string_view limit = setting == nullptr ? "" : setting;
  if (limit != "baseline" && __builtin_cpu_supports("avx2") && __builtin_cpu_supports("fma")) {
    const bool wide = __builtin_cpu_supports("avx512vl") && __builtin_cpu_supports("avx512dq");
    return wide && limit != "avx2" ? Instructions::avx512 : Instructions::avx2;
  }
#endif
  return Instructions::baseline;
}

}  // namespace

Instructions instructions() {
  static const Instructions best = detect();
  return best;
}

}  // namespace wallflow::internal
