#include "scan/output.hpp"

#include <fstream>

#include "base/strings.hpp"
#include "io/layout.hpp"
#include "pipeline/stage.hpp"
#include "report/overview.hpp"

namespace wallflow::framework {
namespace {

/// A file that grows a line at a time, since a scan's may be too large to hold.
class Lines {
 public:
  explicit Lines(std::filesystem::path path)
      : path_(std::move(path)), stream_(path_, std::ios::binary) {}

  void add(const Texts& cells) {
    if (!(stream_ << join(cells, "\t") << '\n')) {
      fail_to_write(path_);
    }
  }
  void close() {
    stream_.close();
    if (!stream_) {
      fail_to_write(path_);
    }
  }

 private:
  std::filesystem::path path_;
  std::ofstream stream_;
};

void write_rows(const ScanTable& table, const std::filesystem::path& file) {
  Lines rows(file);
  rows.add(tsv_names(table.schema()));
  table.for_each([&](const ScanTable::Point& point) {
    for (const Row& row : point.rows) {
      // The input's numbers keep the digits that they were given with.
      Texts cells = tsv_cells(table.schema(), row);
      std::ranges::transform(point.input.cells, cells.begin(), [](const std::string& cell) {
        return internal::parse_number(cell) ? cell : text_cell(cell);
      });
      rows.add(cells);
    }
  });
  rows.close();
}

}  // namespace

OutputFolder scan_folder(const std::filesystem::path& folder) {
  return {folder, OutputFolder::Mode::scan, {"scan.tsv", "scan.h5", "messages.tsv"}};
}

void write_scan(const ScanTable& table, OutputFolder& folder) {
  const ScanHead& head = table.head();
  write_rows(table, folder.staging() / "scan.tsv");
  if (const std::optional<ScanTable> budget = table.budget()) {
    write_rows(*budget, folder.staging() / "budget.tsv");
  }
  Lines messages(folder.staging() / "messages.tsv");
  messages.add({"line", "level", "message"});
  table.for_each([&](const ScanTable::Point& point) {
    for (const auto& [level, said] :
         {std::pair{"error", &point.record.errors}, {"warning", &point.record.warnings}}) {
      for (const std::string& message : *said) {
        messages.add({std::to_string(point.input.line), level, text_cell(message)});
      }
    }
  });
  messages.close();

  const auto visit = [&](const std::function<void(const Row&)>& add) {
    table.for_each([&](const ScanTable::Point& point) { std::ranges::for_each(point.rows, add); });
  };
  folder.add("scan.h5", scan_h5({table.schema(),
                                 table.rows(),
                                 table.longest(),
                                 {{"version", WALLFLOW_VERSION},
                                  {"command", head.command},
                                  {"title", head.title},
                                  {"recipe", head.recipe}},
                                 visit}));
  folder.add("summary.json", scan_summary_json(head.title, table.schema(), table.summary()));
  folder.add("recipe.toml", head.recipe);
  folder.add("citations.bib", citations_bib(head.citations));
  add_report(render(scan_page(table)), folder);
  folder.commit();
}

Page scan_page(const ScanTable& table) {
  const ScanHead& head = table.head();
  const ScanSummary& summary = table.summary();
  constexpr std::size_t most_points = 1000;
  const std::size_t size = summary.points;
  const Table sample =
      table.sample([&](std::size_t row) { return row <= 40 || in_sample(row, size, most_points); });
  Chapter results{.heading = stage_named(head.command).about().heading,
                  .figures = {against_keys("scan", {{"", sample}})},
                  .tables = {overview(sample)}};
  results.figures.front().caption +=
      size > most_points ? " Only some of the points are drawn." : "";
  std::ranges::move(stage_named(head.command).scan_figures(sample),
                    std::back_inserter(results.figures));

  Chapter unfinished{.heading = "Unfinished", .alert = true};
  if (const std::string missing = table.missing(); !missing.empty()) {
    unfinished.paragraphs = {"This scan is unfinished: " + missing +
                             ". The page shows the others."};
  }
  TextTable outcomes{.header = {"outcome", "results"}, .first_number = 1};
  for (const auto& [name, count] : summary.outcomes) {
    outcomes.rows.push_back({name, std::to_string(count)});
  }
  Chapter failures{.heading = "Failures", .items = summary.errors, .alert = true};
  if (summary.failed > 0) {
    failures.paragraphs = {std::to_string(summary.failed) + " of " +
                           std::to_string(summary.points) +
                           " points failed, wholly or in part. messages.tsv has every cause."};
  }
  Page page{.title = head.title,
            .subtitle = "wallflow " WALLFLOW_VERSION " · a scan of " + std::to_string(head.size) +
                        " points from " + head.source,
            .chapters = {std::move(unfinished),
                         std::move(results),
                         {.heading = "Outcomes", .tables = {outcomes}},
                         std::move(failures),
                         {.heading = "Warnings", .items = summary.warnings, .alert = true},
                         {.heading = "Recipe of one point", .listing = head.recipe},
                         citations_chapter(head.citations)}};
  put_titles(page, sample.schema);
  return page;
}

}  // namespace wallflow::framework
