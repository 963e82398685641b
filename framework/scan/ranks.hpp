// The processes that mpirun started. MPI itself is in a module that only they load.
#pragma once

#include <memory>
#include <optional>
#include <string>

namespace wallflow::framework {

class Ranks {
 public:
  struct Message {
    int from = 0;
    std::string text;
  };

  /// Waits for all that was sent to arrive, and leaves MPI.
  virtual ~Ranks() = default;
  [[nodiscard]] virtual int rank() const = 0;
  [[nodiscard]] virtual int size() const = 0;
  /// Neither of these waits.
  virtual void send(int to, std::string text) = 0;
  virtual std::optional<Message> receive() = 0;
};

/// Null unless mpirun started several of this program.
std::unique_ptr<Ranks> join_ranks();

}  // namespace wallflow::framework
