// OpenBLAS starts a thread for each core as it loads, though wallflow keeps it serial. On a large
// node with many jobs, those threads exhaust the limits on processes and memory. So the program
// shows its libraries one core while they load, and takes the others back before main.
#include "base/platform/linux.hpp"

#ifdef WALLFLOW_LINUX  // elsewhere OPENBLAS_NUM_THREADS=1 does the same
#include <sched.h>

namespace {

cpu_set_t all_cores;
bool narrowed = false;

void narrow(int /*count*/, char** /*words*/, char** /*environment*/) {
  const int core = sched_getcpu();
  if (core >= 0 && core < CPU_SETSIZE && sched_getaffinity(0, sizeof all_cores, &all_cores) == 0) {
    cpu_set_t one;
    CPU_ZERO(&one);
    CPU_SET(core, &one);
    narrowed = sched_setaffinity(0, sizeof one, &one) == 0;
  }
}

// The loader calls this before any library's constructor, and `widen` after all of them.
[[gnu::used, gnu::section(".preinit_array")]] constexpr auto* before_libraries = narrow;

[[gnu::constructor]] void widen() {
  if (narrowed) {
    sched_setaffinity(0, sizeof all_cores, &all_cores);
  }
}

}  // namespace
#endif
