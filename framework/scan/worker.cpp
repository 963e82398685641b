#include "scan/worker.hpp"

#include "base/guard.hpp"
#include "base/stopwatch.hpp"
#include "data/budget.hpp"
#include "io/files.hpp"
#include "pipeline/solve.hpp"
#include "setup/stored_integrals.hpp"

namespace wallflow::framework {
namespace {

/// Whatever goes wrong is in the record.
Record solve_task(const Recipe& recipe, const Task& task,
                  const std::shared_ptr<IntegralCache>& cache, const Host* host) {
  try {
    const Plan plan = make_plan(recipe.with(task.overrides), {.cache = cache});
    return task.check_only
               ? Record{.status = "ok", .note = host != nullptr ? host->fingerprint(plan) : ""}
               : solve_for_scan(plan);
  } catch (const RecipeError& error) {
    return {.status = "invalid_input",
            .errors = {error.what()},
            .wrong_key = error.fault() == RecipeError::Fault::key};
  } catch (const Interrupted&) {
    return {.status = "interrupted"};
  } catch (...) {
    const Failure failure = current_failure();
    return {.status = failure.status(), .errors = {failure.what()}};
  }
}

}  // namespace

Record solve_for_scan(const Plan& plan) {
  const Results results = solve_plan(plan, {}, {}, Detail::first_table);
  Table flat = flattened(results.tables.front());
  Record record{.status = results.ok() ? "ok" : "failed",
                .errors = results.failures(),
                .warnings = results.warnings,
                .columns = Texts(flat.schema.columns.size()),
                .rows = std::move(flat.rows)};
  std::ranges::transform(flat.schema.columns, record.columns.begin(), &Column::name);
  if (const Table* budget = budget_of(results)) {
    std::ranges::transform(budget->schema.columns, std::back_inserter(record.budget_columns),
                           &Column::name);
    record.budget_rows = budget->rows;
  }
  return record;
}

void serve_tasks(const Connection& parent, const Recipe& recipe, const Host* host) {
  const std::shared_ptr<IntegralCache> cache = make_lasting_cache();
  while (const std::optional<std::string> message = parent.receive()) {
    const Stopwatch watch;
    const auto task = from_message<Task>(*message);
    Record record;
    // A copy of a program has none of its other threads.
    with_threads(host != nullptr ? 1 : task.threads,
                 [&] { record = solve_task(recipe, task, cache, host); });
    record.row = task.row;
    record.seconds = watch.seconds();
    record.note += host != nullptr ? host->conclude() : "";
    parent.send(to_message(record));
  }
}

void serve_as_program() {
  const Connection parent = join_parent();
  const std::optional<std::string> message = parent.receive();
  if (!message) {
    throw InputError("this command is only for `wallflow scan` to start");
  }
  serve_tasks(parent, from_message<Assignment>(*message).recipe, nullptr);
}

}  // namespace wallflow::framework
