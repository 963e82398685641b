#include "base/platform/process.hpp"

#include <fcntl.h>
#include <poll.h>
#include <spawn.h>
#include <sys/socket.h>
#include <sys/wait.h>
#include <unistd.h>

#include <algorithm>
#include <array>
#include <cerrno>
#include <csignal>
#include <cstdint>
#include <cstring>
#include <thread>

#include "base/platform/linux.hpp"

#ifdef WALLFLOW_LINUX
#include <sys/prctl.h>
#else
extern char** environ;
#endif

namespace wallflow::framework {
namespace {

constexpr int parent_socket = 3;

using Actions = posix_spawn_file_actions_t;

pid_t spawn(std::vector<std::string>& command, const std::function<void(Actions*)>& arrange) {
  std::vector<char*> words(command.size() + 1);
  std::ranges::transform(command, words.begin(), [](std::string& word) { return word.data(); });
  Actions actions;
  posix_spawn_file_actions_init(&actions);
  arrange(&actions);
  pid_t child = 0;
  const int error = posix_spawnp(&child, words[0], &actions, nullptr, words.data(), environ);
  posix_spawn_file_actions_destroy(&actions);
  if (error != 0) {
    throw std::system_error(error, std::generic_category(), "cannot start " + command[0]);
  }
  return child;
}

int wait_for(pid_t child) {
  int status = 0;
  while (waitpid(child, &status, 0) < 0 && errno == EINTR) {
  }
  return status;
}

std::array<int, 2> socket_pair() {
  std::array<int, 2> ends{};
#ifdef WALLFLOW_LINUX
  const bool opened = socketpair(AF_UNIX, SOCK_STREAM | SOCK_CLOEXEC, 0, ends.data()) == 0;
#else
  const bool opened = socketpair(AF_UNIX, SOCK_STREAM, 0, ends.data()) == 0 &&
                      fcntl(ends[0], F_SETFD, FD_CLOEXEC) == 0 &&
                      fcntl(ends[1], F_SETFD, FD_CLOEXEC) == 0;
#endif
  if (!opened) {
    throw std::system_error(errno, std::generic_category(), "cannot open a socket");
  }
  return ends;
}

/// Repeats `move(bytes, count)` until all have gone through. False if they cannot.
template <class Byte, class Move>
bool move_all(Byte* bytes, std::size_t count, const Move& move) {
  for (std::size_t done = 0; done < count;) {
    const ssize_t moved = move(bytes + done, count - done);
    if (moved == 0 || (moved < 0 && errno != EINTR)) {
      return false;
    }
    done += std::max<ssize_t>(moved, 0);
  }
  return true;
}

// Ctrl-C and a queue's signals reach every process. If a child died of them first, its parent
// would take that for a crash. So it ignores them, and dies with its parent.
void follow_parent() {
#ifdef WALLFLOW_LINUX
  prctl(PR_SET_PDEATHSIG, SIGKILL);
#else
  std::thread([parent = getppid()] {
    while (getppid() == parent) {
      usleep(50'000);
    }
    _exit(1);
  }).detach();
#endif
  for (const int signal : {SIGINT, SIGTERM, SIGHUP, SIGQUIT, SIGUSR1, SIGUSR2}) {
    std::signal(signal, SIG_IGN);
  }
}

}  // namespace

bool run_program(std::vector<std::string> command, const std::filesystem::path& log) {
  return wait_for(spawn(command, [&](Actions* actions) {
           posix_spawn_file_actions_addopen(actions, STDIN_FILENO, "/dev/null", O_RDONLY, 0);
           posix_spawn_file_actions_addopen(actions, STDOUT_FILENO, log.c_str(), O_WRONLY | O_CREAT,
                                            0600);
           posix_spawn_file_actions_adddup2(actions, STDOUT_FILENO, STDERR_FILENO);
         })) == 0;
}

void Connection::send(const std::string& message) const {
  const std::uint64_t size = message.size();
  const std::string framed =
      std::string(reinterpret_cast<const char*>(&size), sizeof size) + message;
  move_all(framed.data(), framed.size(), [&](const char* bytes, std::size_t count) {
    return ::send(socket_.get(), bytes, count, MSG_NOSIGNAL);
  });
}

std::optional<std::string> Connection::receive() const {
  const auto take = [&](char* bytes, std::size_t count) {
    return recv(socket_.get(), bytes, count, 0);
  };
  std::uint64_t size = 0;
  if (!move_all(reinterpret_cast<char*>(&size), sizeof size, take)) {
    return {};
  }
  std::string message(size, '\0');
  return move_all(message.data(), size, take) ? std::optional(message) : std::nullopt;
}

std::vector<bool> Connection::ready(const std::vector<const Connection*>& connections,
                                    int milliseconds) {
  std::vector<pollfd> watched(connections.size());
  std::ranges::transform(connections, watched.begin(), [](const Connection* connection) {
    return pollfd{connection != nullptr ? connection->socket_.get() : -1, POLLIN, 0};
  });
  poll(watched.data(), watched.size(), milliseconds);
  std::vector<bool> found(watched.size());
  std::transform(watched.begin(), watched.end(), found.begin(),
                 [](const pollfd& one) { return one.revents != 0; });
  return found;
}

Child::Child(std::vector<std::string> command) {
  const std::array<int, 2> ends = socket_pair();
  connection_ = Connection(ends[0]);
  const Descriptor far_end(ends[1]);
  process_ = spawn(command, [&](Actions* actions) {
    posix_spawn_file_actions_adddup2(actions, far_end.get(), parent_socket);
    posix_spawn_file_actions_adddup2(actions, STDERR_FILENO, STDOUT_FILENO);
  });
}

Child::Child(const std::function<int()>& fork, const std::function<void(const Connection&)>& life) {
  const std::array<int, 2> ends = socket_pair();
  connection_ = Connection(ends[0]);
  const Connection far_end(ends[1]);
  process_ = fork();
  if (process_ < 0) {
    throw std::system_error(errno, std::generic_category(), "cannot copy this process");
  }
  if (process_ == 0) {
    // The copy must never return into its parent's work, nor run its destructors.
    [&]() noexcept {
      connection_ = Connection();
      follow_parent();
      life(far_end);
    }();
    _exit(0);
  }
}

Child::Death Child::stop() {
  if (process_ == 0) {
    return {};
  }
  kill(process_, SIGKILL);
  const int status = wait_for(std::exchange(process_, 0));
  if (!WIFSIGNALED(status)) {
    return {"its process exited with " + std::to_string(WEXITSTATUS(status))};
  }
  const int signal = WTERMSIG(status);
  return {"its process died of signal " + std::to_string(signal) + " (" + strsignal(signal) + ")",
          signal == SIGKILL || signal == SIGTERM || signal == SIGINT || signal == SIGHUP};
}

Connection join_parent() {
  follow_parent();
  return Connection(parent_socket);
}

}  // namespace wallflow::framework
