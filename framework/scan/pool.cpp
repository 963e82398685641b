#include "scan/pool.hpp"

#include <poll.h>
#include <spawn.h>
#include <sys/socket.h>
#include <sys/wait.h>
#include <unistd.h>

#include <algorithm>
#include <array>
#include <cerrno>
#include <csignal>
#include <cstring>

#include "base/strings.hpp"
#include "scan/worker.hpp"

namespace wallflow::framework {
namespace {

/// A worker that has died shows itself when its answer is read, so errors need no handling here.
void send_line(int socket, const std::string& line) {
  const std::string text = line + "\n";
  for (std::string_view rest = text; !rest.empty();) {
    const ssize_t count = ::send(socket, rest.data(), rest.size(), MSG_NOSIGNAL);
    if (count < 0 && errno != EINTR) {
      return;
    }
    rest.remove_prefix(std::max<ssize_t>(count, 0));
  }
}

std::string cause_of_death(int status) {
  return WIFSIGNALED(status) ? "its process died of signal " + std::to_string(WTERMSIG(status)) +
                                   " (" + strsignal(WTERMSIG(status)) + ")"
                             : "its process exited with " + std::to_string(WEXITSTATUS(status));
}

}  // namespace

Pool::Pool(std::string recipe, std::size_t size, double time_limit)
    : recipe_(std::move(recipe)), time_limit_(time_limit), workers_(size) {}

Pool::~Pool() {
  for (Worker& worker : workers_) {
    stop(worker);
  }
}

void Pool::submit(Task task) {
  waiting_.push_back(std::move(task));
  hand_out();
}

std::size_t Pool::pending() const {
  return waiting_.size() + std::count_if(workers_.begin(), workers_.end(),
                                         [](const Worker& one) { return one.task.has_value(); });
}

// A new program, and no bare fork: the parent may have threads, or MPI's pinned memory.
void Pool::start(Worker& worker) const {
  std::string program = installation() / "bin" / "wallflow";
  const auto fail = [&](int error) {
    return Failure("no_worker",
                   "cannot start " + program + ": " + std::generic_category().message(error));
  };
  std::array<int, 2> ends{};
  if (socketpair(AF_UNIX, SOCK_STREAM | SOCK_CLOEXEC, 0, ends.data()) != 0) {
    throw fail(errno);
  }
  worker.socket = Descriptor(ends[0]);
  const Descriptor far_end(ends[1]);

  std::string command = "scan-worker";
  std::array<char*, 3> arguments = {program.data(), command.data(), nullptr};

  posix_spawn_file_actions_t actions;
  posix_spawn_file_actions_init(&actions);
  posix_spawn_file_actions_adddup2(&actions, far_end.get(), worker_socket);
  posix_spawn_file_actions_adddup2(&actions, STDERR_FILENO, STDOUT_FILENO);
  const int error =
      posix_spawn(&worker.process, program.c_str(), &actions, nullptr, arguments.data(), environ);
  posix_spawn_file_actions_destroy(&actions);
  if (error != 0) {
    worker.process = 0;
    throw fail(error);
  }
}

void Pool::send(Worker& worker, const Task& task) const {
  if (worker.process == 0) {
    start(worker);
    send_line(worker.socket.get(), recipe_);
  }
  send_line(worker.socket.get(), encode(task));
  worker.seconds = clock_ - watch_.seconds();
}

void Pool::hand_out() {
  for (Worker& worker : workers_) {
    if (!worker.task && !waiting_.empty()) {
      send(worker, waiting_.front());
      worker.task = std::move(waiting_.front());
      worker.second_try = false;
      waiting_.pop_front();
    }
  }
}

int Pool::stop(Worker& worker) {
  int status = 0;
  if (worker.process != 0) {
    kill(worker.process, SIGKILL);
    while (waitpid(worker.process, &status, 0) < 0 && errno == EINTR) {
    }
  }
  worker.process = 0;
  worker.socket = Descriptor();
  worker.received.clear();
  return status;
}

std::optional<Record> Pool::receive(Worker& worker, const Task& task) const {
  std::array<char, 1 << 16> block;
  const ssize_t count = read(worker.socket.get(), block.data(), block.size());
  if (count > 0) {
    worker.received.append(block.data(), count);
    return worker.received.back() == '\n'
               ? std::optional(decode_record(std::exchange(worker.received, {})))
               : std::nullopt;
  }
  if (count < 0 && errno == EINTR) {
    return {};
  }
  const int status = stop(worker);
  // These come from outside, as when a whole job is killed, and are not the point's own fault.
  const int signal = WIFSIGNALED(status) ? WTERMSIG(status) : 0;
  if ((signal == SIGKILL || signal == SIGTERM || signal == SIGINT || signal == SIGHUP) &&
      !std::exchange(worker.second_try, true)) {
    send(worker, task);
    return {};
  }
  return Record{task.row, "crashed", worker.seconds, {cause_of_death(status)}};
}

std::vector<Record> Pool::collect(int milliseconds) {
  std::vector<pollfd> watched;
  watched.reserve(workers_.size());
  for (const Worker& worker : workers_) {
    watched.push_back({worker.task ? worker.socket.get() : -1, POLLIN, 0});
  }
  poll(watched.data(), watched.size(), milliseconds);
  // A long gap means that the scan was suspended, and so were its workers.
  const double before = std::exchange(clock_, watch_.seconds());
  const double passed = std::min(clock_ - before, 2.0);

  std::vector<Record> records;
  for (std::size_t i = 0; i < workers_.size(); ++i) {
    Worker& worker = workers_[i];
    if (!worker.task) {
      continue;
    }
    const Task& task = *worker.task;
    worker.seconds += passed;
    std::optional<Record> record;
    if (watched[i].revents != 0) {
      record = receive(worker, task);
    } else if (worker.seconds > time_limit_) {
      stop(worker);
      record = {task.row,
                "timeout",
                worker.seconds,
                {"it took more than " + shortest(time_limit_) + " s, the --time-limit"}};
    }
    if (record) {
      records.push_back(std::move(*record));
      worker.task.reset();
    }
  }
  hand_out();
  return records;
}

}  // namespace wallflow::framework
