#include "pipeline/solve.hpp"

#include "base/guard.hpp"
#include "base/stopwatch.hpp"
#include "base/strings.hpp"
#include "data/budget.hpp"
#include "io/files.hpp"
#include "io/layout.hpp"
#include "pipeline/budget.hpp"
#include "report/budget.hpp"
#include "report/overview.hpp"
#include "report/report.hpp"

namespace wallflow::framework {
namespace {

void write_results(const Stage& stage, const Results& results, OutputFolder& folder) {
  folder.add("recipe.toml", results.recipe);
  folder.add("citations.bib", citations_bib(results.citations));
  for (const auto& [name, bytes] : stage.files(results)) {
    folder.add(name, bytes);
  }
  if (const Table* budget = budget_of(results)) {
    folder.add("budget.tsv", tsv(*budget));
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
    if (std::ranges::any_of(plan.cases, &Case::has_budget)) {
      names.emplace_back("budget.tsv");
    }
    folder.emplace(*out, OutputFolder::Mode::replace, names);
  }
  const Stopwatch watch;
  Run run = stage.begin(plan, detail, progress);
  stage.solve(run);
  add_budget(stage, run);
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
  Results results = read_results_h5(file, [](const std::string& command) {
    std::vector<Table> tables = stage_named(command).empty_tables();
    if (const std::optional<Schema> budget = budget_schema(tables.front().schema)) {
      tables.push_back({*budget});
    }
    return tables;
  });
  if (const Table* budget = budget_of(results); budget != nullptr && budget->rows.empty()) {
    results.tables.pop_back();
  }
  if (!stage_named(results.command).consistent(results)) {
    throw damaged_file(file);
  }
  return results;
}

std::string summary_of(const Results& results, const std::string& reference) {
  std::string answer = stage_named(results.command).summary(results, reference);
  const std::string errors = budget_summary(results);
  if (errors.empty()) {
    return answer;  // it is a listing, and no result
  }
  std::vector<std::string> lines = split(answer.substr(0, answer.size() - 1), '\n');
  if (const std::size_t room = lines_for_answer(results); lines.size() > room) {
    lines.resize(room - 1);
    lines.emplace_back("  … report.html has the rest.");
  }
  return join(lines, "\n") + "\n" + errors;
}

ReportFiles make_report(const Results& results, const std::string& reference) {
  std::vector<Chapter> chapters = stage_named(results.command).chapters(results, reference);
  chapters.insert(chapters.begin() + (chapters.empty() ? 0 : 1), budget_chapter(results));
  Page page = page_of(results, std::move(chapters));
  put_titles(page, flattened(results.tables.front()).schema);
  return render(std::move(page));
}

}  // namespace wallflow::framework
