// Other processes: a program that is run to its end, and a child that exchanges messages.
#pragma once

#include <filesystem>
#include <functional>
#include <optional>
#include <string>
#include <vector>

#include "base/files.hpp"

namespace wallflow::framework {

/// Runs a command from the PATH, with no shell and with its output in `log`. True if it
/// succeeds. Throws std::system_error if it cannot start.
bool run_program(std::vector<std::string> command, const std::filesystem::path& log);

/// Whole messages over a socket.
class Connection {
 public:
  explicit Connection(int socket = -1) : socket_(socket) {}
  /// An end that has gone shows itself in `receive`.
  void send(const std::string& message) const;
  /// Waits for one. Nothing if the other end has gone.
  [[nodiscard]] std::optional<std::string> receive() const;
  /// Waits at most that long, and says which have a message or have gone. Any may be null.
  static std::vector<bool> ready(const std::vector<const Connection*>& connections,
                                 int milliseconds);

 private:
  Descriptor socket_;
};

/// It is killed with this object, or with the thread that started it.
class Child {
 public:
  /// Starts a program, which should call `join_parent`. Both throw std::system_error.
  explicit Child(std::vector<std::string> command);
  /// Calls `life` in a copy of this process, which `fork` makes.
  Child(const std::function<int()>& fork, const std::function<void(const Connection&)>& life);
  Child(const Child&) = delete;
  Child& operator=(const Child&) = delete;
  ~Child() { stop(); }

  struct Death {
    std::string cause;
    bool from_outside = false;  ///< by a signal such as those that end a whole job
  };
  Death stop();
  [[nodiscard]] const Connection& connection() const { return connection_; }

 private:
  int process_ = 0;
  Connection connection_;
};

/// In a program that a Child started.
Connection join_parent();

}  // namespace wallflow::framework
