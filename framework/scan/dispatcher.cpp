#include "scan/dispatcher.hpp"

#include <chrono>
#include <thread>

#include "base/platform/system.hpp"

namespace wallflow::framework {
namespace {

/// A message's first byte.
enum Topic : char {
  setup = 's',    ///< from rank 0: the time limit and the recipe
  task = 't',     ///< from rank 0
  leave = 'l',    ///< from rank 0, and then back as the last message
  ready = 'r',    ///< to rank 0: the size of a pool
  result = 'd',   ///< to rank 0: a Record
  trouble = 'x',  ///< to rank 0: why a rank cannot go on
};

std::string message(Topic topic, const std::string& body = {}) {
  return static_cast<char>(topic) + body;
}

// MPI's own waiting spins on a core that a worker needs, so ranks sleep and look instead.
constexpr int nap_milliseconds = 1;

void nap() { std::this_thread::sleep_for(std::chrono::milliseconds(nap_milliseconds)); }

/// False once rank 0 has said to leave.
bool serve_once(Ranks& ranks, std::size_t size, std::unique_ptr<Pool>& pool) {
  while (const std::optional<Ranks::Message> order = ranks.receive()) {
    const std::string body = order->text.substr(1);
    if (order->text.front() == leave) {
      return false;
    }
    if (order->text.front() == setup) {
      pool = std::make_unique<Pool>(from_message<Assignment>(body), size, this_program());
      ranks.send(0, message(ready, std::to_string(size)));
    } else if (pool) {
      pool->submit(from_message<Task>(body));
    }
  }
  if (!pool) {
    nap();
    return true;
  }
  const bool stocked = pool->pending() > size;
  for (const Record& record : pool->collect(stocked ? 100 : nap_milliseconds)) {
    ranks.send(0, message(result, to_message(record)));
  }
  return true;
}

}  // namespace

Dispatcher::Dispatcher(const Assignment& assignment, std::size_t size,
                       const std::filesystem::path& program, const Host* host, Ranks* ranks)
    : pool_(assignment, size, program, host),
      ranks_(ranks),
      remotes_(ranks != nullptr ? ranks->size() : 1),
      seats_(size) {
  for (int rank = 1; ranks != nullptr && rank < ranks->size(); ++rank) {
    ranks->send(rank, message(setup, to_message(assignment)));
  }
}

std::size_t Dispatcher::freest() const {
  std::size_t best = 0;
  for (std::size_t rank = 1; rank < remotes_.size(); ++rank) {
    const Remote& one = remotes_[rank];
    if (one.size > 0 &&
        (best == 0 || one.size + remotes_[best].pending > remotes_[best].size + one.pending)) {
      best = rank;
    }
  }
  return best;
}

bool Dispatcher::has_room(std::size_t left) const {
  if (pool_.pending() < pool_.size()) {
    return true;
  }
  const Remote& remote = remotes_[freest()];
  return remote.pending < remote.size + (remote.size > 0 && left > 4 * seats_ ? 1 : 0);
}

void Dispatcher::submit(Task next) {
  if (pool_.pending() < pool_.size()) {
    pool_.submit(std::move(next));
  } else {
    const std::size_t rank = freest();
    ++remotes_[rank].pending;
    ranks_->send(static_cast<int>(rank), message(task, to_message(next)));
  }
}

void Dispatcher::listen(std::vector<Record>& records) {
  while (const std::optional<Ranks::Message> news = ranks_->receive()) {
    Remote& remote = remotes_.at(news->from);
    const std::string body = news->text.substr(1);
    if (news->text.front() == ready) {
      remote.size = std::stoul(body);
      seats_ += remote.size;
    } else if (news->text.front() == result) {
      --remote.pending;
      records.push_back(from_message<Record>(body));
    } else {
      throw Failure("rank_failed", "rank " + std::to_string(news->from) + ": " + body);
    }
  }
}

std::vector<Record> Dispatcher::collect() {
  if (ranks_ == nullptr) {
    return pool_.collect(100);
  }
  std::vector<Record> records;
  listen(records);
  for (Record& record : pool_.collect(records.empty() ? nap_milliseconds : 0)) {
    records.push_back(std::move(record));
  }
  return records;
}

void serve_rank_zero(Ranks& ranks, std::size_t size) {
  std::unique_ptr<Pool> pool;
  for (bool needed = true; needed;) {
    try {
      needed = serve_once(ranks, size, pool);
    } catch (const std::exception& error) {
      pool.reset();
      ranks.send(0, message(trouble, error.what()));
    }
  }
  ranks.send(0, message(leave));
}

void dismiss(Ranks& ranks) {
  for (int rank = 1; rank < ranks.size(); ++rank) {
    ranks.send(rank, message(leave));
  }
  // All that is still on its way must be received, or its sender could not finish.
  for (int left = 1; left < ranks.size();) {
    if (const std::optional<Ranks::Message> last = ranks.receive()) {
      left += last->text.front() == leave ? 1 : 0;
    } else {
      nap();
    }
  }
}

}  // namespace wallflow::framework
