#include "pipeline/solve.hpp"

#include "base/guard.hpp"
#include "base/stopwatch.hpp"
#include "io/files.hpp"
#include "io/layout.hpp"
#include "report/report.hpp"

namespace wallflow::framework {
namespace {

void write_results(const Stage& stage, const Results& results, OutputFolder& folder) {
  folder.add("recipe.toml", results.recipe);
  folder.add("citations.bib", citations_bib(results.citations));
  for (const auto& [name, bytes] : stage.files(results)) {
    folder.add(name, bytes);
  }
  // One after another, these would be a fifth of a short run.
  std::vector<std::function<void()>> writers = {
      [&] { add_report(make_report(results), folder); },
      [&] { folder.add("results.h5", results_h5(results)); },
      [&] { folder.add("summary.json", summary_json(results)); }};
  for (const Schema* schema : stage.about().tables) {
    writers.emplace(writers.begin() + 1, [&, schema] {
      folder.add(schema->file + ".tsv", tsv(stage.flat_table(*schema, results)));
    });
  }
  for_each_job(writers.size(), [&](std::size_t n) { writers[n](); });
  folder.commit();
}

}  // namespace

Results solve_plan(const Plan& plan, const std::optional<std::filesystem::path>& out,
                   const Progress& progress, Detail detail) {
  const Stage& stage = stage_named(plan.command);
  std::optional<OutputFolder> folder;
  if (out) {
    std::vector<std::string> names = {"results.h5"};
    for (const Schema* schema : stage.about().tables) {
      names.push_back(schema->file + ".tsv");
    }
    folder.emplace(*out, OutputFolder::Mode::replace, names);
  }
  const Stopwatch watch;
  Run run{plan,
          detail,
          progress,
          {.version = WALLFLOW_VERSION,
           .command = plan.command,
           .title = plan.title,
           .recipe = plan.resolved,
           .tables = stage.empty_tables(),
           .warnings = plan.warnings,
           .citations = plan.citations,
           .threads = thread_count()}};
  for (const Case& one : plan.cases) {
    run.results.cases.push_back(
        {.label = one.label,
         .temperature = one.has_temperature && !stage.about().finds_temperature ? one.temperature
                                                                                : not_a_number,
         .plugins = one.plugins});
  }
  stage.solve(run);
  run.results.seconds = watch.seconds();
  if (folder) {
    stop_if_requested();
    write_results(stage, run.results, *folder);
  }
  return std::move(run.results);
}

Results read_results(const std::filesystem::path& folder) {
  const std::filesystem::path file = folder / "results.h5";
  std::error_code ignored;
  if (!is_regular_file(file, ignored)) {
    const char* cause =
        !is_directory(folder, ignored) ? "there is no such folder"
        : exists(folder / scan_marker, ignored) || exists(folder / "scan.tsv", ignored)
            ? "it holds a scan, whose results are in scan.tsv, and not one run"
            : "not a result folder, as it has no results.h5";
    throw InputError(folder.string() + ": " + cause);
  }
  Results results = read_results_h5(
      file, [](const std::string& command) { return stage_named(command).empty_tables(); });
  if (!stage_named(results.command).consistent(results)) {
    throw damaged_file(file);
  }
  return results;
}

ReportFiles make_report(const Results& results, const std::string& reference) {
  return render(page_of(results, stage_named(results.command).chapters(results, reference)));
}

}  // namespace wallflow::framework
