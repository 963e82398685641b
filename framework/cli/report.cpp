// wallflow report
#include <algorithm>

#include "base/log.hpp"
#include "base/strings.hpp"
#include "cli/commands.hpp"
#include "io/files.hpp"
#include "pipeline/solve.hpp"
#include "scan/output.hpp"
#include "scan/scan.hpp"

namespace wallflow::framework {

int report_command(const Arguments& arguments) {
  const std::string& path = arguments.folders.front();
  if (holds_scan(path)) {
    if (!arguments.reference.empty()) {
      throw InputError("--reference: a scan's report has no deviations");
    }
    const Store store(path, Store::Access::look);
    const ScanTable table(store);
    if (table.missing().empty()) {
      OutputFolder folder = scan_folder(path);
      write_scan(table, folder);
    } else {
      OutputFolder folder(path, OutputFolder::Mode::update);
      add_report(render(scan_page(table)), folder);
      folder.commit();
      log_warning("the scan is unfinished: " + table.missing());
    }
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
  print(summary_of(results, reference));
  log_notice("the report is " + (folder.path() / "report.html").string());
  return 0;
}

}  // namespace wallflow::framework
