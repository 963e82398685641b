#include <algorithm>
#include <array>
#include <cmath>
#include <iterator>
#include <map>

#include "base/strings.hpp"
#include "report/barriers.hpp"
#include "report/figures.hpp"

namespace wallflow::framework {
namespace {

enum PathClass : std::size_t { transmitted = 0, reflected = 3, exiting = 4, trapped = 5 };

const char* name_of(PathClass kind) {
  return kind == transmitted ? "transmitted"
         : kind == reflected ? "reflected"
         : kind == exiting   ? "exiting"
                             : "trapped";
}

/// A stretch of z on which p_z² = k² − m²(z) is positive, and the upper branch of p_z on it.
struct Stretch {
  std::vector<double> z, p_z;
  bool turns_left = false, turns_right = false;
};

std::vector<Stretch> stretches(const std::vector<double>& z, const std::vector<double>& mass2,
                               double k2) {
  std::vector<Stretch> found;
  for (std::size_t n = 0; n < z.size(); ++n) {
    const bool allowed = k2 > mass2[n];
    if (n == 0 ? allowed : allowed != (k2 > mass2[n - 1])) {
      if (allowed) {
        found.push_back({.turns_left = n > 0});
      }
      found.back().turns_right = !allowed;
      if (n > 0) {
        const double share = (k2 - mass2[n - 1]) / (mass2[n] - mass2[n - 1]);
        found.back().z.push_back(std::lerp(z[n - 1], z[n], share));
        found.back().p_z.push_back(0);
      }
    }
    if (allowed) {
      found.back().z.push_back(z[n]);
      found.back().p_z.push_back(std::sqrt(k2 - mass2[n]));
    }
  }
  return found;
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

std::vector<double> in_widths(std::vector<double> z, double width) {
  for (double& value : z) {
    value /= width;
  }
  return z;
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

struct Coordinate {
  const char* name;
  const char* label;
};
constexpr std::array<Coordinate, 3> coordinates{
    {{"z", "z / L"}, {"p_perp", "p_⊥ / T"}, {"p_z", "p_z / T"}}};

/// What one strategy gave for one slice.
struct Cut {
  const Series* series;
  const Sample* sample;
  std::vector<Axis> axes;                  ///< of the coordinates that run
  std::vector<std::vector<double>> nodes;  ///< on them
  std::vector<std::string> held;           ///< "z / L = 1", for each of the others
};

Cut make_cut(const Series& series, const Sample& sample, double width) {
  Cut cut{&series, &sample};
  for (const auto& [name, label] : coordinates) {
    const std::vector<double> values =
        in_widths(array_of(sample, name), name == coordinates[0].name ? width : 1);
    if (values.size() == 1) {
      cut.held.push_back(label + (" = " + rounded(values[0], 4)));
    } else if (!values.empty()) {
      cut.axes.push_back({.label = math(label), .from = values.front(), .to = values.back()});
      cut.nodes.push_back(values);
    }
  }
  return cut;
}

/// The values between the `tail` and the 1 − `tail` quantile.
std::pair<double, double> bulk(std::vector<double> values, double tail) {
  std::erase_if(values, [](double value) { return !std::isfinite(value); });
  if (values.empty()) {
    return {0, 0};
  }
  std::ranges::sort(values);
  const auto skipped = static_cast<std::size_t>(tail * static_cast<double>(values.size()));
  return {values[skipped], values[values.size() - 1 - skipped]};
}

Panel line_panel(const std::vector<Cut>& cuts, const std::string& array, const char* y_label) {
  Panel panel{
      .title = math(join(cuts.front().held, ",  ")), .x = cuts.front().axes[0], .y = {y_label}};
  double low = 0;
  double high = 0;
  for (const Cut& cut : cuts) {
    const std::vector<double>& values = array_of(*cut.sample, array);
    if (cut.nodes.size() != 1 || values.size() != cut.nodes[0].size()) {
      continue;
    }
    panel.curves.push_back({.label = cut.series->strategy,
                            .style = cut.series->style,
                            .x = cut.nodes[0],
                            .y = values,
                            .draw = Curve::Draw::line});
    // An ansatz may have a pole, which must not flatten the other curves.
    const auto [least, most] = bulk(values, 0);
    const auto [from, to] = bulk(values, 0.08);
    const double reach = 0.75 * (to - from);
    const bool first = panel.curves.size() == 1 && cuts.size() > 1;
    low = std::min(low, first ? least : std::max(least, from - reach));
    high = std::max(high, first ? most : std::min(most, to + reach));
  }
  panel.y.from = low - 0.05 * (high - low);
  panel.y.to = high + 0.05 * (high - low);
  return panel;
}

void add_maps(Figure& figure, const std::vector<Cut>& cuts, const CaseResult& result) {
  std::vector<double> all;
  for (const Cut& cut : cuts) {
    std::ranges::copy(array_of(*cut.sample, "delta_f"), std::back_inserter(all));
  }
  const auto [low, high] = bulk(std::move(all), 0.001);
  for (const Cut& cut : cuts) {
    const std::vector<double>& values = array_of(*cut.sample, "delta_f");
    if (cut.nodes.size() != 2 || values.size() != cut.nodes[0].size() * cut.nodes[1].size()) {
      continue;
    }
    Panel& panel = figure.panels.emplace_back(
        Panel{.title = cut.series->strategy,
              .x = cut.axes[0],
              .y = cut.axes[1],
              .map = Map{"δf", cut.nodes[0], cut.nodes[1], values, low, high}});
    const auto mass =
        std::ranges::find(result.masses, word_of(*cut.sample, "species"), &MassProfile::label);
    if (array_of(*cut.sample, "p_perp").size() > 1 || mass == result.masses.end() ||
        mass->mass2.size() != result.z.size()) {
      continue;
    }
    for (const double k2 : barriers(mass->mass2)) {
      for (const Stretch& stretch : stretches(in_widths(result.z, result.width), mass->mass2, k2)) {
        for (const double sign : {1, -1}) {
          panel.curves.emplace_back(branch(stretch, sign)).draw = Curve::Draw::guide;
        }
      }
    }
  }
}

/// One [delta_f.LABEL] table, at one velocity and for one species.
struct SliceSet {
  std::string label, species;
  double velocity = 0;
  std::vector<std::vector<Cut>> panels;
};

std::vector<SliceSet> slice_sets(const CaseSeries& one) {
  std::vector<SliceSet> sets;
  for (const Series& series : one.series) {
    for (const Point* point : series.points) {
      std::map<std::size_t, std::size_t> filled;  // panels of each set
      for (const Sample& sample : point->samples) {
        if (sample.kind != "delta_f" || word_of(sample, "layout") == "grid") {
          continue;
        }
        const SliceSet wanted{word_of(sample, "label"), word_of(sample, "species"),
                              point->velocity};
        auto set = std::ranges::find_if(sets, [&](const SliceSet& other) {
          return other.label == wanted.label && other.species == wanted.species &&
                 series.at(other.velocity) == point;
        });
        set = set == sets.end() ? sets.insert(set, wanted) : set;
        const std::size_t panel = filled[static_cast<std::size_t>(set - sets.begin())]++;
        set->panels.resize(std::max(set->panels.size(), panel + 1));
        set->panels[panel].push_back(make_cut(series, sample, one.result->width));
      }
    }
  }
  return sets;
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
    const std::vector<double> z = in_widths(one.result->z, one.result->width);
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

std::vector<Figure> delta_f_figures(const std::vector<CaseSeries>& cases) {
  std::vector<Figure> figures;
  for (const CaseSeries& one : cases) {
    for (const SliceSet& set : slice_sets(one)) {
      const std::string name = "delta_f_" + set.label + one.named("_");
      const std::string subject = "δf of " + set.species + " at v = " + rounded(set.velocity, 6) +
                                  one.named(", in the case ");
      const auto add_lines = [&](const std::string& array, const std::string& suffix,
                                 const char* y_label, const std::string& caption) {
        Figure& figure = figures.emplace_back(Figure{name + suffix, caption});
        for (const std::vector<Cut>& cuts : set.panels) {
          if (cuts.front().axes.size() == 1) {
            figure.panels.push_back(line_panel(cuts, array, y_label));
          }
        }
      };
      const Cut& first = set.panels.front().front();
      if (first.axes.size() == 2) {
        for (const std::vector<Cut>& cuts : set.panels) {
          add_maps(figures.emplace_back(
                       Figure{name, subject + ", with " + join(cuts.front().held, ", ") +
                                        ". White lines part the classes of path."}),
                   cuts, *one.result);
        }
      } else if (array_of(*first.sample, "even").empty()) {
        add_lines("delta_f", "", "δf", subject + ".");
      } else {
        add_lines("even", "_even", "even part of δf", "The part even in p_z of " + subject + ".");
        add_lines("odd", "_odd", "odd part of δf", "The part odd in p_z of " + subject + ".");
      }
    }
  }
  return figures;
}

}  // namespace wallflow::framework
