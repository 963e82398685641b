#include <algorithm>
#include <array>
#include <cmath>
#include <iterator>
#include <map>

#include "base/strings.hpp"
#include "stages/friction/figures.hpp"

namespace wallflow::framework {
namespace {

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
    std::vector<double> values = array_of(sample, name);
    if (name == coordinates[0].name) {
      std::ranges::for_each(values, [&](double& z) { z /= width; });
    }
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
    panel.curves = path_borders(result.z_in_widths(), mass->mass2);
  }
}

/// One [delta_f.LABEL] table, at one velocity and for one species.
struct SliceSet {
  std::string label, species;
  double velocity = 0;
  std::vector<std::vector<Cut>> panels;
};

std::vector<SliceSet> slice_sets(const CaseSeries& one, bool own_speeds) {
  std::vector<SliceSet> sets;
  for (const Series& series : one.series) {
    for (const Row* point : series.points) {
      std::map<std::size_t, std::size_t> filled;  // panels of each set
      for (const Sample& sample : point->samples) {
        if (sample.kind != "delta_f" || word_of(sample, "layout") == "grid") {
          continue;
        }
        const SliceSet wanted{word_of(sample, "label"), word_of(sample, "species"),
                              col::point.v(point)};
        auto set = std::ranges::find_if(sets, [&](const SliceSet& other) {
          return other.label == wanted.label && other.species == wanted.species &&
                 (own_speeds || series.at(other.velocity) == point);
        });
        set = set == sets.end() ? sets.insert(set, wanted) : set;
        const std::size_t panel = filled[static_cast<std::size_t>(set - sets.begin())]++;
        set->panels.resize(std::max(set->panels.size(), panel + 1));
        set->panels[panel].push_back(make_cut(
            series, sample,
            sample.numbers.contains("width") ? sample.numbers.at("width") : one.result->width));
      }
    }
  }
  return sets;
}

}  // namespace

std::vector<Figure> delta_f_figures(const std::vector<CaseSeries>& cases, bool own_speeds) {
  std::vector<Figure> figures;
  for (const CaseSeries& one : cases) {
    for (const SliceSet& set : slice_sets(one, own_speeds)) {
      const std::string name = "delta_f_" + set.label + one.named("_");
      const std::string subject =
          "δf of " + set.species +
          (own_speeds ? " on each strategy's own wall" : " at v = " + rounded(set.velocity, 6)) +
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
