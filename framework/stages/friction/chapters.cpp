// The page of `wallflow run`.
#include <algorithm>
#include <cmath>

#include "base/strings.hpp"
#include "stages/friction/comparison.hpp"
#include "stages/friction/figures.hpp"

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

}  // namespace

std::vector<Chapter> friction_chapters(const Results& results, const std::string& reference) {
  const std::vector<CaseSeries> cases = group_points(results, reference);
  std::vector<Figure> phase_space = delta_f_figures(cases);
  phase_space.insert(phase_space.begin(), flow_path_figure(cases));
  return {
      {.heading = "Friction", .figures = friction_figures(cases), .tables = friction_tables(cases)},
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
