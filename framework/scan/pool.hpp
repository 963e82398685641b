// Child processes that solve points, so that a crash or a hang costs only its own point.
#pragma once

#include <cstddef>
#include <deque>
#include <memory>
#include <optional>
#include <vector>

#include "base/stopwatch.hpp"
#include "scan/worker.hpp"

namespace wallflow::framework {

class Pool {
 public:
  /// Starts at most `size` processes, each when it is first needed: copies of the host if there is
  /// one, and otherwise `program`.
  Pool(Assignment assignment, std::size_t size, std::filesystem::path program,
       const Host* host = nullptr);

  void submit(Task task);
  /// Waits at most that long for a task to end. Throws Failure if no process can be started.
  std::vector<Record> collect(int milliseconds);

  [[nodiscard]] std::size_t size() const { return workers_.size(); }
  /// Submitted and not yet collected.
  [[nodiscard]] std::size_t pending() const;

 private:
  struct Worker {
    std::unique_ptr<Child> child;
    std::optional<Task> task;
    double seconds = 0;  ///< spent on the task
    bool second_try = false;
  };

  void send(Worker& worker, const Task& task) const;
  void hand_out();
  std::optional<Record> receive(Worker& worker, const Task& task) const;

  Assignment assignment_;
  std::filesystem::path program_;
  const Host* host_;
  std::vector<Worker> workers_;
  std::deque<Task> waiting_;
  Stopwatch watch_;
  double clock_ = 0;  ///< when `seconds` were last brought up to date
};

}  // namespace wallflow::framework
