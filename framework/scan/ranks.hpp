// The processes that a launcher started. MPI itself is in a module that only they load.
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

/// This process's place among those that mpirun, mpiexec or srun started.
struct Launch {
  std::size_t rank = 0;
  std::size_t size = 1;
  std::string counted_by = {};  ///< the variable that gives `size`, which tells the launcher
  int cores = 1;  ///< of each: a launcher starts one for each core, unless it is told otherwise
};
Launch find_launch();

/// Null unless there are several, and the MPI that wallflow was built with is their launcher's.
std::unique_ptr<Ranks> join_ranks(const Launch& launch);

}  // namespace wallflow::framework
