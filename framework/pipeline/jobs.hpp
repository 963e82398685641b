// The one job runner, and its one policy: a job that fails costs only its own row.
#pragma once

#include <functional>
#include <string>
#include <vector>

#include "base/parallel.hpp"
#include "setup/plan.hpp"

namespace wallflow::framework {

struct Attempt {
  Row row;
  /// It becomes the row if the work throws. It starts as `row` does, and may be given what would
  /// explain a failure.
  Row if_failed;
  std::vector<std::string> warnings = {};
  /// For a job of several rows: those that are finished. They come before `row`, and stand if the
  /// work throws.
  Rows earlier = {};
  std::vector<std::vector<std::string>> earlier_warnings = {};  ///< of each
};

struct Job {
  const Case* one = nullptr;
  const PreparedStrategy* strategy = nullptr;  ///< if it has one
  /// Of the stage's first table. The runner fills in `case`, `strategy`, the status and the time.
  Row row;
  std::function<void(Attempt&)> work;
};

enum class Detail {
  all,
  first_table,  ///< for a scan, which keeps no profiles and no samples
};

struct Run {
  const Plan& plan;
  Detail detail;
  Progress progress;
  Results results;
  /// In a budget: the first table's rows for the case that this plan varies.
  Rows central = {};

  /// That column of this strategy's last central row that has it, to start a search from. Else 0.
  [[nodiscard]] double nearby(const std::string& column, const std::string& strategy) const;
  /// On all threads. Their rows become the first table, in this order.
  void perform(std::vector<Job> jobs);
};

}  // namespace wallflow::framework
