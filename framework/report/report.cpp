#include "report/report.hpp"

#include <algorithm>
#include <cmath>

#include "base/strings.hpp"
#include "report/comparison.hpp"
#include "report/figures.hpp"
#include "report/velocity.hpp"

namespace wallflow::framework {
namespace {

constexpr std::size_t most_rows = 40;
constexpr std::size_t most_messages = 200;

std::string count_of(std::size_t count, const std::string& thing) {
  return std::to_string(count) + " " + thing + (count == 1 ? "" : "s");
}

std::size_t point_count(const Results& results) {
  return std::max(results.points.size(), results.walls.size());
}

Chapter failures(const Results& results) {
  TextTable table{.header = {"case", "strategy", "v", "status", "cause"}, .first_number = 5};
  std::size_t count = 0;
  for (const Point& point : results.points) {
    if (!point.ok() && ++count <= most_messages) {
      table.rows.push_back({point.case_label, point.strategy, rounded(point.velocity, 8),
                            point.status, point.message});
    }
  }
  Chapter chapter{.heading = "Failures", .tables = {table}, .alert = true};
  if (count > 0) {
    chapter.paragraphs = {std::to_string(count) + " of " + count_of(point_count(results), "point") +
                          " failed. Their numbers are nan, and the plots leave them out." +
                          (count > most_messages ? " The first are listed here." : "")};
  }
  return chapter;
}

Chapter warnings(const Results& results) {
  Chapter chapter{.heading = "Warnings", .items = results.warnings, .alert = true};
  if (chapter.items.size() > most_messages) {
    chapter.items.resize(most_messages);
    chapter.items.push_back("summary.json has " +
                            std::to_string(results.warnings.size() - most_messages) + " more.");
  }
  return chapter;
}

TextTable accuracy_table(const std::vector<CaseSeries>& cases) {
  TextTable table{
      .header = {"case", "strategy", "points", "failed", "error", "iterations", "δf/f", "seconds"},
      .note =
          "The error (relative to the friction) and δf/f are the largest over the velocities. "
          "δf/f is ∫|δf|/E over ∫f/E where that is largest, and linearising needs it small.",
      .first_number = 2};
  for (const CaseSeries& one : cases) {
    for (const Series& series : one.series) {
      double error = not_a_number;
      double perturbation = not_a_number;
      double seconds = 0;
      std::size_t failed = 0;
      std::vector<int> iterations;
      for (const Point* point : series.points) {
        error = std::fmax(error, point->total.error / std::abs(point->total.value));
        perturbation = std::fmax(perturbation, point->diagnostics.perturbation);
        seconds += point->seconds;
        failed += point->ok() ? 0 : 1;
        iterations.push_back(point->diagnostics.iterations);
      }
      const auto [fewest, most] = std::ranges::minmax(iterations);
      const auto cell = [](double value) { return std::isnan(value) ? "" : rounded(value, 2); };
      table.rows.push_back(
          {series.case_label, series.strategy, std::to_string(series.points.size()),
           std::to_string(failed), cell(error),
           std::to_string(fewest) + (most > fewest ? "–" + std::to_string(most) : ""),
           cell(perturbation), rounded(seconds, 3)});
    }
  }
  return table;
}

Chapter what_was_run(const Results& results) {
  Chapter chapter{.heading = "What was run"};
  for (const CaseResult& result : results.cases) {
    TextTable& table = chapter.tables.emplace_back(
        TextTable{.title = (result.label == "default" ? "" : "Case " + result.label + ", ") +
                           "T = " + rounded(result.temperature, 8) + " GeV",
                  .header = {"kind", "label", "plugin", "parameters"},
                  .first_number = 4});
    for (const PluginRecord& use : result.plugins) {
      std::vector<std::string> settings;
      for (const auto& [name, value] : use.numbers) {
        settings.push_back(name + " = " + rounded(value, 8));
      }
      for (const auto& [name, value] : use.words) {
        settings.push_back(join({name, value}, " = "));
      }
      table.rows.push_back({use.kind, use.label, use.name, join(settings, ", ")});
    }
  }
  return chapter;
}

std::vector<Chapter> friction_chapters(const Results& results, const std::string& reference) {
  const std::vector<CaseSeries> cases = group_points(results, reference);
  std::vector<Figure> phase_space = delta_f_figures(cases);
  phase_space.insert(phase_space.begin(), flow_path_figure(cases));
  return {{.heading = "Friction",
           .figures = friction_figures(cases),
           .tables = friction_tables(cases, most_rows)},
          {.heading = "Deviations", .figures = deviation_figures(cases)},
          {.heading = "Across the wall", .figures = density_figures(cases)},
          {.heading = "Phase space", .figures = std::move(phase_space)},
          {.heading = "Errors and convergence",
           .paragraphs = {"These errors are numerical: they say how well each strategy solved its "
                          "own equations. They leave out the error of an ansatz, and that of the "
                          "amplitudes, which is far larger for leading-log ones."},
           .figures = accuracy_figures(cases),
           .tables = {accuracy_table(cases)}}};
}

}  // namespace

std::string terminal_summary(const Results& results, const std::string& reference) {
  if (!results.walls.empty()) {
    return velocity_summary(results, reference);
  }
  return to_text(friction_tables(group_points(results, reference), most_rows));
}

ReportFiles make_report(const Results& results, const std::string& reference) {
  Page page{.title = results.title,
            .subtitle = "wallflow " + results.version + " · " +
                        count_of(point_count(results), "point") + " in " +
                        rounded(results.seconds, 3) + " s on " +
                        count_of(static_cast<std::size_t>(results.threads), "thread"),
            .chapters = {failures(results), warnings(results)}};
  for (Chapter& chapter : results.walls.empty() ? friction_chapters(results, reference)
                                                : velocity_chapters(results, reference)) {
    page.chapters.push_back(std::move(chapter));
  }
  page.chapters.push_back(what_was_run(results));
  page.chapters.push_back({.heading = "Recipe", .listing = results.recipe});
  page.chapters.push_back(citations_chapter(results.citations));
  return render(std::move(page));
}

}  // namespace wallflow::framework
