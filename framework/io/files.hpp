// The text of each result file. docs/results.md describes them.
#pragma once

#include <string>
#include <string_view>
#include <vector>

#include "data/results.hpp"
#include "io/folder.hpp"
#include "report/page.hpp"

namespace wallflow::framework {

/// A user's text as one cell of a .tsv file: no tab or line end, and nothing that a spreadsheet
/// would run or a reader would take for a quote or a comment.
std::string text_cell(std::string_view text);
std::vector<std::string> tsv_names(const Schema& schema);
std::vector<std::string> tsv_cells(const Schema& schema, const Row& row);
std::string tsv(const Table& flat);

struct ScanSummary {
  std::size_t points = 0;  ///< that are done; of the shard, if it is one
  std::size_t failed = 0;
  double seconds = 0;                           ///< summed over the points
  std::map<std::string, std::size_t> outcomes;  ///< results, by status or outcome
  std::vector<std::string> errors, warnings;    ///< the first few, each with its point's line
};

std::string summary_json(const Results& results);
std::string scan_summary_json(const std::string& title, const Schema& schema,
                              const ScanSummary& summary);
std::string citations_bib(const std::vector<Reference>& citations);

/// Stages the report's files and logs its warnings.
void add_report(const ReportFiles& report, OutputFolder& folder);

}  // namespace wallflow::framework
