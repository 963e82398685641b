#include "results/results.hpp"

#include <algorithm>
#include <functional>

namespace wallflow::framework {

SpeciesResult Point::all_species(std::size_t positions) const {
  SpeciesResult sum{"total", total, std::vector<double>(positions)};
  for (const SpeciesResult& one : species) {
    std::ranges::transform(sum.density, one.density, sum.density.begin(), std::plus());
  }
  return sum;
}

std::vector<double> CaseResult::z_in_widths() const {
  std::vector<double> x = z;
  std::ranges::for_each(x, [&](double& value) { value /= width; });
  return x;
}

bool Results::ok() const { return std::ranges::all_of(points, &Point::ok); }

std::string Results::place_of(const Point& point) const {
  return (cases.size() > 1 ? "case " + point.case_label + ", " : "") + point.strategy +
         (walls.empty() ? ", v = " + shortest(point.velocity) : "");
}

std::vector<std::string> Results::failures() const {
  std::vector<std::string> lines;
  for (const Point& point : points) {
    if (!point.ok()) {
      lines.push_back(place_of(point) + ": " + point.status + ": " + point.message);
    }
  }
  return lines;
}

}  // namespace wallflow::framework
