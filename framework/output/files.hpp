// The text of each result file. docs/results.md describes them.
#pragma once

#include <string>
#include <string_view>
#include <vector>

#include "output/folder.hpp"
#include "report/page.hpp"
#include "results/results.hpp"

namespace wallflow::framework {

/// A user's text as one cell of a .tsv file: no tab or line end, and nothing that a spreadsheet
/// would run or a reader would take for a quote or a comment.
std::string text_cell(std::string_view text);
std::string number_cell(double value);

std::string friction_tsv(const Results& results);
std::string profiles_tsv(const Results& results);
std::string velocity_tsv(const Results& results);
/// The header and one row of velocity.tsv, with columns for this many fields and no line end.
std::string velocity_header(std::size_t fields);
std::string velocity_row(const WallResult& wall, std::size_t fields);
std::string summary_json(const Results& results);
std::string scan_summary_json(const std::string& title, const ScanSummary& summary);
std::string citations_bib(const std::vector<Reference>& citations);

/// Stages the report's files and logs its warnings.
void add_report(const ReportFiles& report, OutputFolder& folder);
/// Writes every file of a run and commits the folder.
void write_results(const Results& results, OutputFolder& folder);

}  // namespace wallflow::framework
