#include "scan/worker.hpp"

#include <sys/prctl.h>

#include <csignal>
#include <cstdio>
#include <cstdlib>
#include <optional>

#include "base/files.hpp"
#include "base/guard.hpp"
#include "base/stopwatch.hpp"
#include "base/strings.hpp"
#include "output/files.hpp"
#include "run/friction.hpp"
#include "velocity/velocity.hpp"

namespace wallflow::framework {
namespace {

std::optional<std::string> read_line(std::FILE* stream) {
  std::string line;
  for (int c = std::getc(stream); c != EOF; c = std::getc(stream)) {
    if (c == '\n') {
      return line;
    }
    line += static_cast<char>(c);
  }
  return {};
}

}  // namespace

Record solve_for_scan(const Plan& plan) {
  const Results results =
      plan.has_model() ? solve_velocities(plan) : solve_frictions(plan, {}, Detail::friction_only);
  return {.status = results.ok() ? "ok" : "failed",
          .errors = results.failures(),
          .warnings = results.warnings,
          .table = plan.has_model() ? velocity_tsv(results) : friction_tsv(results)};
}

Record solve_task(const Recipe& recipe, const Task& task,
                  const std::shared_ptr<IntegralCache>& cache) {
  const Stopwatch watch;
  Record record{.status = "ok"};
  try {
    const Plan plan = make_plan(recipe.with(task.overrides), {.cache = cache});
    if (!task.check_only) {
      record = solve_for_scan(plan);
    }
  } catch (const RecipeError& error) {
    record = {.status = "invalid_input",
              .errors = {error.what()},
              .wrong_key = error.fault() == RecipeError::Fault::key};
  } catch (...) {
    const Failure failure = current_failure();
    record = {.status = failure.status(), .errors = {failure.what()}};
  }
  record.row = task.row;
  record.seconds = watch.seconds();
  return record;
}

void serve_tasks() {
  // Ctrl-C and a queue's signals reach every process. If a worker died of them first, its parent
  // would store a crash for good. So it ignores them, and dies with its parent.
  prctl(PR_SET_PDEATHSIG, SIGKILL);
  for (const int signal : {SIGINT, SIGTERM, SIGHUP, SIGQUIT, SIGUSR1, SIGUSR2}) {
    std::signal(signal, SIG_IGN);
  }
  std::FILE* parent = fdopen(worker_socket, "r");
  const std::optional<std::string> setup = parent != nullptr ? read_line(parent) : std::nullopt;
  if (!setup) {
    throw InputError("this command is only for `wallflow scan` to start");
  }
  const Recipe recipe = decode_recipe(*setup);
  const std::shared_ptr<IntegralCache> cache = make_integral_cache();
  while (const std::optional<std::string> line = read_line(parent)) {
    const Task task = decode_task(*line);
    std::string answer;
    with_threads(task.threads, [&] { answer = encode(solve_task(recipe, task, cache)); });
    if (!write_all(worker_socket, answer + "\n")) {
      break;
    }
  }
}

}  // namespace wallflow::framework
