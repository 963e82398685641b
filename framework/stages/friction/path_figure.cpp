// The paths in the (z, p_z) plane, on which p_z² + m²(z) is constant.
#include <algorithm>
#include <cmath>

#include "physics/wall/flow_paths.hpp"
#include "stages/friction/figures.hpp"

namespace wallflow::framework {
namespace {

using physics::barriers, physics::Stretch, physics::stretches;

enum PathClass : std::size_t { transmitted = 0, reflected = 3, exiting = 4, trapped = 5 };

const char* name_of(PathClass kind) {
  return kind == transmitted ? "transmitted"
         : kind == reflected ? "reflected"
         : kind == exiting   ? "exiting"
                             : "trapped";
}

/// One branch as a curve, without the points that the eye would not miss.
Curve branch(const Stretch& stretch, double sign) {
  const double visible = 0.01 * std::ranges::max(stretch.p_z);
  Curve curve{.draw = Curve::Draw::line};
  std::size_t last = 0;
  for (std::size_t n = 0; n < stretch.z.size(); ++n) {
    if (n == 0 || n + 1 == stretch.z.size() || n >= last + 8 ||
        std::abs(stretch.p_z[n + 1] - stretch.p_z[last]) > visible) {
      curve.x.push_back(stretch.z[n]);
      curve.y.push_back(sign * stretch.p_z[n]);
      last = n;
    }
  }
  return curve;
}

void add_path(Panel& panel, const Stretch& stretch) {
  for (const double sign : {1, -1}) {
    const PathClass kind = stretch.turns_left && stretch.turns_right   ? trapped
                           : stretch.turns_left || stretch.turns_right ? reflected
                           : sign > 0                                  ? transmitted
                                                                       : exiting;
    Curve& curve = panel.curves.emplace_back(branch(stretch, sign));
    curve.label = name_of(kind);
    curve.style = kind;
    const double from = std::max(stretch.z.front(), panel.x.from.value_or(0));
    const double to = std::min(stretch.z.back(), panel.x.to.value_or(0));
    const auto n = static_cast<std::size_t>(std::ranges::lower_bound(stretch.z, (from + to) / 2) -
                                            stretch.z.begin());
    if (from < to && n > 0 && n < stretch.z.size()) {
      panel.arrows.push_back({stretch.z[n], sign * stretch.p_z[n],
                              sign * (stretch.z[n] - stretch.z[n - 1]),
                              stretch.p_z[n] - stretch.p_z[n - 1], kind});
    }
  }
}

Panel flow_paths(const std::vector<double>& z, const std::vector<double>& mass2) {
  const auto [lightest, heaviest] = std::ranges::minmax(mass2);
  const double rise = heaviest - lightest;
  // Show where the mass changes, and a margin of two widths.
  std::size_t first = 0;
  std::size_t last = z.size() - 1;
  while (first < last && std::abs(mass2[first] - mass2.front()) < 0.01 * rise) {
    ++first;
  }
  while (last > first && std::abs(mass2[last] - mass2.back()) < 0.01 * rise) {
    --last;
  }
  Panel panel{.x = {.label = "z / L",
                    .from = std::max(z.front(), z[first] - 2),
                    .to = std::min(z.back(), z[last] + 2)},
              .y = {math("p_z / T")}};
  for (const double share : {0.17, 0.37, 0.57, 0.77, 0.95, 1.1, 1.3, 1.5}) {
    const std::vector<Stretch> found = stretches(z, mass2, lightest + share * share * rise);
    // A noisy table can cut one level into any number of them.
    for (std::size_t n = 0; n < std::min<std::size_t>(found.size(), 8); ++n) {
      add_path(panel, found[n]);
    }
  }
  return panel;
}

}  // namespace

Figure flow_path_figure(const std::vector<CaseSeries>& cases) {
  Figure figure{.name = "flow_paths",
                .caption =
                    "Flow paths, on which p_z² + m²(z) is constant. The plasma comes from "
                    "the left. Transmitted particles enter the bubble and exiting ones "
                    "leave it."};
  std::vector<std::pair<std::vector<double>, std::vector<double>>> drawn;
  for (const CaseSeries& one : cases) {
    const std::vector<double> z = one.result->z_in_widths();
    for (const auto& [label, mass2] : one.result->masses) {
      if (z.size() < 2 || mass2.size() != z.size() ||
          !(std::ranges::max(mass2) > std::ranges::min(mass2)) ||
          std::ranges::find(drawn, std::pair(z, mass2)) != drawn.end()) {
        continue;
      }
      drawn.emplace_back(z, mass2);
      figure.panels.emplace_back(flow_paths(z, mass2)).title =
          label + (&one == &cases.front() ? "" : one.named(", "));
    }
  }
  return figure;
}

std::vector<Curve> path_borders(const std::vector<double>& z, const std::vector<double>& mass2) {
  std::vector<Curve> curves;
  for (const double k2 : barriers(mass2)) {
    for (const Stretch& stretch : stretches(z, mass2, k2)) {
      for (const double sign : {1, -1}) {
        curves.emplace_back(branch(stretch, sign)).draw = Curve::Draw::guide;
      }
    }
  }
  return curves;
}

}  // namespace wallflow::framework
