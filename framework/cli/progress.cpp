#include "cli/progress.hpp"

#include <unistd.h>

#include <chrono>
#include <string>

#include "base/files.hpp"

namespace wallflow::framework {

Progress progress_bar() {
  using Clock = std::chrono::steady_clock;
  if (isatty(STDERR_FILENO) == 0) {
    return {};
  }
  return [drawn = Clock::time_point()](std::size_t done, std::size_t total) mutable {
    if (done < total && Clock::now() - drawn < std::chrono::milliseconds(100)) {
      return;
    }
    drawn = Clock::now();
    constexpr std::size_t width = 30;
    const std::size_t filled = width * done / total;
    const std::string bar = "[" + std::string(filled, '#') + std::string(width - filled, '.') +
                            "] " + std::to_string(done) + "/" + std::to_string(total);
    // The cursor goes back to the start, so that a log line overwrites the bar.
    write_all(STDERR_FILENO, "\r\x1b[K" + (done < total ? bar + "\r" : ""));
  };
}

}  // namespace wallflow::framework
