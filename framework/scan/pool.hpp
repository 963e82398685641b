// Child processes that solve points, so that a crash or a hang costs only its own point.
#pragma once

#include <sys/types.h>

#include <cstddef>
#include <deque>
#include <optional>
#include <string>
#include <vector>

#include "base/files.hpp"
#include "base/stopwatch.hpp"
#include "scan/record.hpp"

namespace wallflow::framework {

class Pool {
 public:
  /// Starts at most `size` processes, each when it is first needed. `recipe` is encoded.
  Pool(std::string recipe, std::size_t size, double time_limit);
  Pool(const Pool&) = delete;
  Pool& operator=(const Pool&) = delete;
  ~Pool();

  void submit(Task task);
  /// Waits at most that long for a task to end. Throws Failure if no process can be started.
  std::vector<Record> collect(int milliseconds);

  [[nodiscard]] std::size_t size() const { return workers_.size(); }
  /// Submitted and not yet collected.
  [[nodiscard]] std::size_t pending() const;

 private:
  struct Worker {
    pid_t process = 0;
    Descriptor socket;
    std::string received;
    std::optional<Task> task;
    double seconds = 0;  ///< spent on the task
    bool second_try = false;
  };

  void start(Worker& worker) const;
  void send(Worker& worker, const Task& task) const;
  void hand_out();
  std::optional<Record> receive(Worker& worker, const Task& task) const;
  /// Returns the status that `waitpid` gives.
  static int stop(Worker& worker);

  std::string recipe_;
  double time_limit_;
  std::vector<Worker> workers_;
  std::deque<Task> waiting_;
  Stopwatch watch_;
  double clock_ = 0;  ///< when `seconds` were last brought up to date
};

}  // namespace wallflow::framework
