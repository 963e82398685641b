// wallflow scan, its workers, and wallflow merge.
#include "scan/scan.hpp"

#include <algorithm>
#include <csignal>

#include "base/log.hpp"
#include "base/platform/system.hpp"
#include "base/strings.hpp"
#include "cli/commands.hpp"
#include "cli/progress.hpp"
#include "report/text_table.hpp"
#include "scan/dispatcher.hpp"
#include "scan/worker.hpp"

namespace wallflow::framework {
namespace {

Shard parse_shard(const std::string& text) {
  const Texts parts = split(text, '/');
  const double index = number_in(parts.front());
  const double count = number_in(parts.back());
  if (parts.size() != 2 || text.find_first_not_of("0123456789/") != std::string::npos ||
      !(count >= 1 && index <= count && count <= internal::Table::max_rows)) {
    throw InputError("--shard " + printable(text) + ": expected I/N, with I from 1 to N");
  }
  return {static_cast<std::size_t>(index), static_cast<std::size_t>(count)};
}

/// Every finished point is on disk already, so Ctrl-C needs no more than a word.
void explain_interrupts() {
  const auto handler = [](int signal) {
    write_all(2, "\ninterrupted: the same command carries on from here\n");
    std::signal(signal, SIG_DFL);
    std::raise(signal);
  };
  if (std::signal(SIGINT, handler) == SIG_IGN) {
    std::signal(SIGINT, SIG_IGN);
  }
}

int conclude(const ScanSummary& summary, const std::string& notice) {
  constexpr std::size_t shown = 10;
  for (std::size_t i = 0; i < std::min(summary.warnings.size(), shown); ++i) {
    log_warning(printable(summary.warnings[i]));
  }
  for (std::size_t i = 0; i < std::min(summary.errors.size(), shown); ++i) {
    log_error(printable(summary.errors[i]));
  }
  if (std::max(summary.warnings.size(), summary.errors.size()) > shown) {
    log_notice("there are more messages: messages.tsv has them all");
  }
  TextTable table{.header = {"outcome", "results"}, .first_number = 1};
  for (const auto& [name, count] : summary.outcomes) {
    table.rows.push_back({name, std::to_string(count)});
  }
  print((table.rows.empty() ? "" : to_text({table}) + "\n") + std::to_string(summary.points) +
        " points, " + std::to_string(summary.failed) + " failed\n");
  log_notice(notice);
  return summary.failed == 0 ? 0 : 1;
}

int lead_scan(const Arguments& arguments, Ranks* ranks, const Launch& crew = {}) {
  if (!(arguments.time_limit > 0)) {
    throw InputError("--time-limit must be above 0 seconds");
  }
  const Recipe recipe = recipe_of(arguments);
  const std::filesystem::path points = std::filesystem::absolute(arguments.points);
  const ScanOptions options{.folder = arguments.out.empty()
                                          ? "results/" + recipe.name + "-" + points.stem().string()
                                          : arguments.out,
                            .points_folder = points.parent_path(),
                            .shard = parse_shard(arguments.shard),
                            .time_limit = arguments.time_limit,
                            .retry_failed = arguments.retry_failed,
                            .progress = progress_bar(),
                            .ranks = ranks,
                            .crew = crew,
                            .program = this_program()};
  explain_interrupts();
  const ScanSummary summary = run_scan(recipe, read_points(arguments.points), options);
  if (crew.size > 1 && summary.points == 0) {
    return 0;
  }
  return conclude(summary,
                  options.shard.count == 1
                      ? "the results are in " + options.folder.string()
                      : "when all shards are done: wallflow merge " + options.folder.string());
}

}  // namespace

int scan_command(const Arguments& arguments) {
  const Launch launch = find_launch();
  if (launch.size == 1) {
    return lead_scan(arguments, nullptr);
  }
  const int threads =
      arguments.threads > 0 ? thread_count() : std::min(thread_count(), launch.cores);
  int status = 0;
  const std::unique_ptr<Ranks> ranks = join_ranks(launch);
  if (!ranks) {
    with_threads(threads, [&] { status = lead_scan(arguments, nullptr, launch); });
    return status;
  }
  if (ranks->rank() > 0) {
    serve_rank_zero(*ranks, threads);
    return 0;
  }
  try {
    with_threads(threads, [&] { status = lead_scan(arguments, ranks.get()); });
  } catch (...) {
    dismiss(*ranks);
    throw;
  }
  dismiss(*ranks);
  return status;
}

int scan_worker_command(const Arguments& /*arguments*/) {
  serve_as_program();
  return 0;
}

int merge_command(const Arguments& arguments) {
  const std::string out = arguments.out.empty() ? arguments.folders.front() : arguments.out;
  return conclude(merge_scans({arguments.folders.begin(), arguments.folders.end()}, out),
                  "the results are in " + out);
}

}  // namespace wallflow::framework
