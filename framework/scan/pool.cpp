#include "scan/pool.hpp"

#include <algorithm>
#include <utility>

#include "base/guard.hpp"
#include "base/strings.hpp"

namespace wallflow::framework {

Pool::Pool(Assignment assignment, std::size_t size, std::filesystem::path program, const Host* host)
    : assignment_(std::move(assignment)),
      program_(std::move(program)),
      host_(host),
      workers_(size) {}

void Pool::submit(Task task) {
  waiting_.push_back(std::move(task));
  hand_out();
}

std::size_t Pool::pending() const {
  return waiting_.size() + std::count_if(workers_.begin(), workers_.end(),
                                         [](const Worker& one) { return one.task.has_value(); });
}

void Pool::send(Worker& worker, const Task& task) const {
  try {
    if (!worker.child && host_ != nullptr) {
      worker.child = std::make_unique<Child>(host_->fork, [&](const Connection& parent) {
        serve_tasks(parent, assignment_.recipe, host_);
      });
    } else if (!worker.child) {
      // A new program where one will do: this one may have threads, or MPI's pinned memory.
      worker.child = std::make_unique<Child>(Texts{program_, "scan-worker"});
      worker.child->connection().send(to_message(assignment_));
    }
  } catch (const std::system_error& error) {
    throw Failure("no_worker", error.what());
  }
  worker.child->connection().send(to_message(task));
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

std::optional<Record> Pool::receive(Worker& worker, const Task& task) const {
  if (const std::optional<std::string> message = worker.child->connection().receive()) {
    auto record = from_message<Record>(*message);
    if (record.status == "interrupted" && host_ != nullptr) {
      host_->interrupt(record.note);
      throw Interrupted();
    }
    return record;
  }
  const Child::Death death = std::exchange(worker.child, nullptr)->stop();
  if (death.from_outside && !std::exchange(worker.second_try, true)) {  // not the point's own fault
    send(worker, task);
    return {};
  }
  return Record{task.row, "crashed", worker.seconds, {death.cause}};
}

std::vector<Record> Pool::collect(int milliseconds) {
  std::vector<const Connection*> busy(workers_.size());
  std::ranges::transform(workers_, busy.begin(), [](const Worker& worker) {
    return worker.task ? &worker.child->connection() : nullptr;
  });
  const std::vector<bool> ready = Connection::ready(busy, milliseconds);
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
    if (ready[i]) {
      record = receive(worker, task);
    } else if (worker.seconds > assignment_.time_limit) {
      worker.child.reset();
      record = {task.row,
                "timeout",
                worker.seconds,
                {"it took more than " + shortest(assignment_.time_limit) + " s, the --time-limit"}};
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
