#include "output/files.hpp"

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

void write_results(const Results& results, OutputFolder& folder) {
  folder.add("friction.tsv", friction_tsv(results));
  folder.add("profiles.tsv", profiles_tsv(results));
  folder.add("results.h5", results_h5(results));
  folder.add("summary.json", summary_json(results));
  folder.add("recipe.toml", results.recipe);
  folder.add("citations.bib", citations_bib(results.citations));
  folder.commit();
}

}  // namespace wallflow::framework
