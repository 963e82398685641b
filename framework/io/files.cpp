#include "io/files.hpp"

#include "base/log.hpp"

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

}  // namespace wallflow::framework
