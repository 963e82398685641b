// wallflow compare
#include "base/log.hpp"
#include "base/strings.hpp"
#include "cli/commands.hpp"
#include "pipeline/solve.hpp"
#include "report/overview.hpp"
#include "scan/scan.hpp"
#include "scan/table.hpp"

namespace wallflow::framework {
namespace {

struct Comparison {
  const Stage* stage = nullptr;
  std::vector<Named<Results>> runs;
  std::vector<Named<Table>> scans;
  std::vector<std::string> remarks;
  std::string kind;  ///< of the first folder

  void add(const std::string& folder, const std::string& first) {
    std::string own;
    if (holds_scan(folder)) {
      const Store store(folder, Store::Access::look);
      const ScanTable table(store);
      if (table.rows() == 0) {
        throw InputError(folder + ": no point of this scan is finished");
      }
      scans.push_back({folder, table.essentials()});
      stage = &stage_named(store.head().command);
      own = "a scan of ";
      if (const std::string missing = table.missing(); !missing.empty()) {
        remarks.push_back(folder + " is unfinished: " + missing);
      }
    } else {
      stage = &stage_named(
          runs.emplace_back(Named<Results>{folder, read_results(folder)}).content.command);
    }
    own += "`wallflow " + stage->about().command + "`";
    if (!kind.empty() && own != kind) {
      throw InputError(first + " and " + folder + " cannot be compared: one is from " + kind +
                       " and the other from " + own);
    }
    kind = own;
  }
};

void write_page(const std::filesystem::path& out, Page page) {
  const bool one_file = out.extension() == ".html";
  const std::filesystem::path place = one_file ? absolute(out).parent_path() : out;
  if (!one_file && (exists(place / "results.h5") || holds_scan(place))) {
    throw InputError("--out: " + out.string() +
                     " holds results and their own page; choose another folder");
  }
  page.links_to_figures = !one_file;
  ReportFiles report = render(std::move(page));
  if (one_file) {
    report.files = {{out.filename(), report.files.at("report.html")}};
  }
  OutputFolder folder(place, one_file ? OutputFolder::Mode::extend : OutputFolder::Mode::update);
  add_report(report, folder);
  folder.commit();
  log_notice("the page is " + (one_file ? out : out / "report.html").string());
}

}  // namespace

int compare_command(const Arguments& arguments) {
  Comparison all;
  for (const std::string& folder : arguments.folders) {
    all.add(folder, arguments.folders.front());
  }
  const std::string& heading = all.stage->about().heading;
  const std::vector<TextTable> tables = all.scans.empty()
                                            ? all.stage->compare(all.runs)
                                            : std::vector{side_by_side(heading, all.scans)};
  if (!arguments.out.empty()) {
    const Figure figure =
        against_keys("comparison", all.scans.empty() ? first_tables(all.runs) : all.scans);
    write_page(arguments.out,
               {.title = "A comparison",
                .subtitle = join(arguments.folders, ", "),
                .chapters = {{.heading = "Unfinished", .items = all.remarks, .alert = true},
                             {.heading = heading, .figures = {figure}, .tables = tables}}});
  }
  log_warnings(all.remarks);
  print(to_text(tables));
  return 0;
}

}  // namespace wallflow::framework
