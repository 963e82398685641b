#include "output/files.hpp"

#include <array>

#include "base/log.hpp"
#include "base/parallel.hpp"
#include "report/report.hpp"
#include "results/layout.hpp"

namespace wallflow::framework {

std::string citations_bib(const std::vector<Reference>& citations) {
  std::string text;
  for (const Reference& paper : citations) {
    text += "@article{" + paper.key + ",\n  author = {" + paper.authors + "},\n  title = {{" +
            paper.title + "}},\n  year = {" + std::to_string(paper.year) + "}";
    if (!paper.arxiv.empty()) {
      text += ",\n  eprint = {" + paper.arxiv + "},\n  archivePrefix = {arXiv}";
    }
    text += "\n}\n\n";
  }
  return text;
}

void add_report(const ReportFiles& report, OutputFolder& folder) {
  for (const std::string& warning : report.warnings) {
    log_warning(warning);
  }
  for (const auto& [name, bytes] : report.files) {
    folder.add(name, bytes);
  }
}

void write_results(const Results& results, OutputFolder& folder) {
  if (!results.walls.empty()) {
    folder.add("velocity.tsv", velocity_tsv(results));
  }
  folder.add("friction.tsv", friction_tsv(results));
  folder.add("recipe.toml", results.recipe);
  folder.add("citations.bib", citations_bib(results.citations));
  // One after another, these would be a fifth of a short run.
  const std::array<std::function<void()>, 4> large = {
      [&] { add_report(make_report(results), folder); },
      [&] { folder.add("profiles.tsv", profiles_tsv(results)); },
      [&] { folder.add("results.h5", results_h5(results)); },
      [&] { folder.add("summary.json", summary_json(results)); }};
  for_each_job(large.size(), [&](std::size_t n) { large.at(n)(); });
  folder.commit();
}

}  // namespace wallflow::framework
