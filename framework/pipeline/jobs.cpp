#include "pipeline/jobs.hpp"

#include <algorithm>
#include <numeric>

#include "base/guard.hpp"
#include "base/stopwatch.hpp"

namespace wallflow::framework {
namespace {

/// A table need not have the column.
void put(Row& row, std::size_t column, Cell value) {
  if (column < row.cells.size()) {
    row.cells[column] = std::move(value);
  }
}

Attempt attempted(const Schema& schema, Job job) {
  const Stopwatch watch;
  put(job.row, schema.find("case"), job.one->label);
  if (job.strategy != nullptr) {
    put(job.row, schema.find("strategy"), job.strategy->label);
  }
  put(job.row, schema.find(Role::status), std::string("ok"));
  Attempt attempt{job.row, job.row};
  try {
    if (const auto& failure = job.strategy != nullptr ? job.strategy->failure : job.one->failure) {
      throw Failure(*failure);
    }
    job.work(attempt);
  } catch (...) {
    const Failure failure = current_failure();
    attempt = {.row = std::move(attempt.if_failed),
               .earlier = std::move(attempt.earlier),
               .earlier_warnings = std::move(attempt.earlier_warnings)};
    put(attempt.row, schema.find(Role::status), failure.status());
    put(attempt.row, schema.find(Role::message), std::string(failure.what()));
    put(attempt.row, schema.find(Role::failed), true);
  }
  put(attempt.row, schema.find(Role::seconds), watch.seconds());
  return attempt;
}

}  // namespace

double Run::nearby(const std::string& column, const std::string& strategy) const {
  const Schema& schema = results.tables.front().schema;
  double found = 0;
  for (const Row& row : central) {
    if (const double value = schema.number(row, column);
        value > 0 && schema.text(row, "strategy") == strategy) {
      found = value;
    }
  }
  return found;
}

void Run::perform(std::vector<Job> jobs) {
  // A recipe tends to list its most exact, and so slowest, strategy first. Starting all cases of
  // that one first leaves the short jobs to fill the end.
  std::vector<std::size_t> order(jobs.size());
  std::iota(order.begin(), order.end(), 0);
  std::ranges::stable_sort(order, {}, [&](std::size_t i) {
    return jobs[i].strategy != nullptr ? jobs[i].strategy - jobs[i].one->strategies.data() : 0;
  });
  auto& [schema, rows] = results.tables.front();
  std::vector<Attempt> attempts(jobs.size());
  for_each_job(
      jobs.size(),
      [&, &table = schema](std::size_t n) {
        attempts[order[n]] = attempted(table, std::move(jobs[order[n]]));
      },
      progress);
  for (Attempt& attempt : attempts) {
    attempt.earlier_warnings.resize(attempt.earlier.size());
    attempt.earlier_warnings.push_back(std::move(attempt.warnings));
    attempt.earlier.push_back(std::move(attempt.row));
    for (std::size_t n = 0; n < attempt.earlier.size(); ++n) {
      for (const std::string& warning : attempt.earlier_warnings[n]) {
        const std::string place = results.place_of(attempt.earlier[n]);
        results.warnings.push_back(place + (place.empty() ? "" : ": ") += warning);
      }
      rows.push_back(std::move(attempt.earlier[n]));
    }
  }
}

}  // namespace wallflow::framework
