// wallflow report
#include "report/report.hpp"

#include <algorithm>

#include "base/log.hpp"
#include "base/strings.hpp"
#include "cli/commands.hpp"
#include "output/files.hpp"
#include "results/layout.hpp"
#include "scan/scan.hpp"

namespace wallflow::framework {

int report_command(const Arguments& arguments) {
  const std::string& path = arguments.folders.front();
  if (holds_scan(path)) {
    if (!arguments.reference.empty()) {
      throw InputError("--reference: a scan's report has no deviations");
    }
    merge_scans({path}, path);
    log_notice("the report is " + path + "/report.html");
    return 0;
  }
  const Results results = read_results(path);
  std::vector<std::string> labels;
  for (const CaseResult& one : results.cases) {
    for (const PluginRecord& use : one.plugins) {
      if (use.kind == "strategy" && std::ranges::count(labels, use.label) == 0) {
        labels.push_back(use.label);
      }
    }
  }
  const std::string& reference = arguments.reference;
  if (!reference.empty() && std::ranges::count(labels, reference) == 0) {
    throw InputError("--reference: these results have no strategy '" + printable(reference) + "'" +
                     suggestion(reference, labels));
  }
  OutputFolder folder(path, OutputFolder::Mode::update);
  add_report(make_report(results, reference), folder);
  folder.commit();
  print(terminal_summary(results, reference));
  log_notice("the report is " + (folder.path() / "report.html").string());
  return 0;
}

}  // namespace wallflow::framework
