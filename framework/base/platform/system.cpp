#include "base/platform/system.hpp"

#include <sys/file.h>
#include <unistd.h>

#include <cerrno>

#include "base/platform/linux.hpp"

#ifdef WALLFLOW_LINUX
#include <malloc.h>
#endif

namespace wallflow::framework {

std::filesystem::path this_program() {
#ifdef WALLFLOW_LINUX
  std::error_code no_proc;
  if (std::filesystem::path own = std::filesystem::read_symlink("/proc/self/exe", no_proc);
      !no_proc) {
    return own;
  }
#endif
  return installation() / "bin" / "wallflow";
}

void keep_freed_memory() {
#if defined(WALLFLOW_LINUX) && defined(__GLIBC__)
  mallopt(M_MMAP_THRESHOLD, 32 << 20);
  mallopt(M_TRIM_THRESHOLD, 128 << 20);
#endif
}

bool try_lock(const Descriptor& file, Lock lock, int seconds) {
  const int how = (lock == Lock::shared ? LOCK_SH : LOCK_EX) | LOCK_NB;
  for (int tenths = 0; flock(file.get(), how) != 0 && errno == EWOULDBLOCK; ++tenths) {
    if (tenths >= 10 * seconds) {
      return false;
    }
    usleep(100'000);
  }
  return true;
}

}  // namespace wallflow::framework
