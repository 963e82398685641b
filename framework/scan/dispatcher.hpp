// All who solve a scan's points: this process's pool and, under MPI, that of every other rank.
#pragma once

#include <cstddef>
#include <memory>
#include <vector>

#include "scan/pool.hpp"
#include "scan/ranks.hpp"

namespace wallflow::framework {

class Dispatcher {
 public:
  /// The first four are for this process's Pool. `ranks` may be null.
  Dispatcher(const Assignment& assignment, std::size_t size, const std::filesystem::path& program,
             const Host* host, Ranks* ranks);

  /// Whether someone is free. While `left` tasks are plenty, another rank also takes one in
  /// advance, so that it never waits for a message.
  [[nodiscard]] bool has_room(std::size_t left) const;
  void submit(Task task);
  /// What has ended, after a short wait if nothing has.
  std::vector<Record> collect();

 private:
  struct Remote {
    std::size_t size = 0;  ///< 0 until it has said
    std::size_t pending = 0;
  };

  /// The rank with the most room, or 0 if there is no other.
  [[nodiscard]] std::size_t freest() const;
  void listen(std::vector<Record>& records);

  Pool pool_;
  Ranks* ranks_;
  std::vector<Remote> remotes_;  ///< by rank
  std::size_t seats_;
};

/// What every rank but 0 does: it solves what rank 0 sends, until it is dismissed.
void serve_rank_zero(Ranks& ranks, std::size_t size);
/// Rank 0 must call this before it ends, however it ends.
void dismiss(Ranks& ranks);

}  // namespace wallflow::framework
