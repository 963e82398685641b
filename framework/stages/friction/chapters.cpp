// The page of `wallflow run`.
#include <algorithm>
#include <cmath>
#include <utility>

#include "base/strings.hpp"
#include "stages/friction/comparison.hpp"
#include "stages/friction/figures.hpp"
#include "stages/friction/measure.hpp"

namespace wallflow::framework {
namespace {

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
      for (const Row* point : series.points) {
        error = std::fmax(error, col::point.error(point) / std::abs(col::point.friction(point)));
        perturbation = std::fmax(perturbation, col::point.perturbation(point));
        seconds += col::point.seconds(point);
        failed += !col::point.failed(*point) ? 0 : 1;
        iterations.push_back(col::point.iterations(point));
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

/// The speeds at which δf is large, each with half of the way to its neighbours.
std::vector<std::pair<double, double>> doubtful_speeds(const Series& series) {
  const std::vector<const Row*>& points = series.points;
  std::vector<std::pair<double, double>> bands;
  for (std::size_t n = 0; n < points.size() && points.size() > 1; ++n) {
    const auto between = [&](std::size_t m) {
      return (col::point.v(points[n]) + col::point.v(points[m])) / 2;
    };
    if (col::point.perturbation(points[n]) > doubtful_perturbation) {
      const double from = n == 0 ? 0 : between(n - 1);
      if (bands.empty() || bands.back().second != from) {
        bands.emplace_back(from, from);
      }
      bands.back().second = n + 1 == points.size() ? 1 : between(n + 1);
    }
  }
  return bands;
}

/// Its first figure has a panel for each case.
Chapter main_chapter(const std::vector<CaseSeries>& cases) {
  Chapter chapter{
      .heading = "Friction", .figures = friction_figures(cases), .tables = friction_tables(cases)};
  for (std::size_t n = 0; !chapter.figures.empty() && n < chapter.figures[0].panels.size(); ++n) {
    auto& bands = chapter.figures[0].panels[n].x_bands;
    bands = doubtful_speeds(cases[n].series[cases[n].reference]);
    if (!bands.empty() && std::exchange(chapter.replaces, doubtful_warning).empty()) {
      chapter.figures[0].caption += " In the grey range δf of " +
                                    cases[n].series[cases[n].reference].strategy + " is above " +
                                    shortest(doubtful_perturbation) + " f, so " + doubtful_warning +
                                    ". The table of errors has δf/f for each strategy.";
    }
  }
  return chapter;
}

}  // namespace

std::vector<Chapter> friction_chapters(const Results& results, const std::string& reference) {
  const std::vector<CaseSeries> cases = group_points(results, reference);
  std::vector<Figure> phase_space = delta_f_figures(cases);
  phase_space.insert(phase_space.begin(), flow_path_figure(cases));
  return {main_chapter(cases),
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

}  // namespace wallflow::framework
