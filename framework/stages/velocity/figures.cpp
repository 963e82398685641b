#include "stages/velocity/figures.hpp"

#include <algorithm>
#include <cmath>

#include "base/strings.hpp"
#include "report/contours.hpp"
#include "stages/velocity/across.hpp"

namespace wallflow::framework {
namespace {

/// One curve for each strategy that has this kind of sample.
Panel panel_of(const Group& group, const std::string& kind, const std::string& x,
               const std::string& y, Text x_label, Text y_label) {
  Panel panel{.title = group.title, .x = {std::move(x_label)}, .y = {std::move(y_label)}};
  for (std::size_t style = 0; style < group.walls.size(); ++style) {
    const Sample* sample = find_sample(group.walls[style]->samples, kind);
    if (sample != nullptr && array_of(*sample, x).size() == array_of(*sample, y).size()) {
      panel.curves.push_back({col::wall.strategy(group.walls[style]),
                              style,
                              array_of(*sample, x),
                              array_of(*sample, y),
                              {},
                              Curve::Draw::line});
    }
  }
  return panel;
}

void add_pressure(Figure& figure, const Group& group) {
  Panel panel =
      panel_of(group, "pressure", "v_w", "pressure", math("v_w"), math("net pressure / T^4"));
  if (panel.curves.empty()) {
    return;
  }
  panel.x.from = 0;
  panel.x.to = 1;
  for (Curve& curve : panel.curves) {
    const Row& wall = *group.walls[curve.style];
    // The pressure jumps between hybrids and detonations, so no line joins them.
    const std::vector<double>& detonation =
        array_of(*find_sample(wall.samples, "pressure"), "detonation");
    const auto first = std::ranges::find(detonation, 1.0) - detonation.begin();
    if (detonation.size() == curve.x.size()) {
      curve.x.insert(curve.x.begin() + first, not_a_number);
      curve.y.insert(curve.y.begin() + first, not_a_number);
    }
    if (std::isfinite(col::wall.v_jouguet(wall))) {
      panel.x_marks = {col::wall.v_jouguet(wall)};
    }
  }
  for (std::size_t style = 0; style < group.walls.size(); ++style) {
    Curve zeros{.style = style, .draw = Curve::Draw::markers};
    for (const Row& zero : col::wall.zeros(group.walls[style])) {
      zeros.x.push_back(col::zero.v_w(zero));
      zeros.y.push_back(0);
    }
    if (!zeros.x.empty()) {
      panel.curves.push_back(zeros);
    }
  }
  panel.curves.push_back({.x = {0, 1}, .y = {0, 0}, .draw = Curve::Draw::guide});
  figure.panels.push_back(std::move(panel));
}

/// One array of the walls' profiles, where the fields change.
Panel across_the_wall(const Group& group, const std::string& array, Text label) {
  double reach = 0;
  for (const Row* wall : group.walls) {
    for (const Row& field : col::wall.fields(wall)) {
      reach = std::fmax(reach, std::abs(col::field.centre(field)) + 6 * col::field.width(field));
    }
  }
  Panel panel = panel_of(group, "wall", "z", array, "z T", std::move(label));
  panel.x.from = -reach;
  panel.x.to = reach;
  for (Curve& curve : panel.curves) {  // the samples reach thousands of widths out
    const auto first = std::ranges::lower_bound(curve.x, -1.1 * reach) - curve.x.begin();
    const auto last = std::ranges::upper_bound(curve.x, 1.1 * reach) - curve.x.begin();
    for (std::vector<double>* values : {&curve.x, &curve.y}) {
      *values = std::vector(values->begin() + first, values->begin() + std::max(first, last));
    }
  }
  return panel;
}

/// As markers in each wall's own style, so that they can be told from a curve that they lie on.
void add_nearest_tanhs(Panel& panel, const Group& group, std::size_t i) {
  for (std::size_t style = 0; style < group.walls.size(); ++style) {
    const Sample* sample = find_sample(group.walls[style]->samples, "wall");
    const Row& field = col::wall.fields(group.walls[style]).at(i);
    if (sample == nullptr || std::isnan(col::field.width(field))) {
      continue;
    }
    Curve tanh{.style = style, .draw = Curve::Draw::markers};
    for (int n = -7; n <= 7; ++n) {
      tanh.x.push_back(number_in(*sample, "first_centre", 0) + col::field.centre(field) +
                       0.4 * n * col::field.width(field));
      tanh.y.push_back(std::lerp(col::field.outside(field), col::field.inside(field),
                                 (1 + std::tanh(0.4 * n)) / 2));
    }
    panel.curves.push_back(std::move(tanh));
  }
}

void add_path(Figure& figure, const Group& group, const Row& wall) {
  const Sample* profiles = find_sample(wall.samples, "wall");
  const Sample* plane = find_sample(wall.samples, "potential");
  if (profiles == nullptr || plane == nullptr) {
    return;
  }
  Map map{math("V / T^4"), array_of(*plane, "x"), array_of(*plane, "y"), array_of(*plane, "V")};
  const Rows& fields = col::wall.fields(wall);
  const double a = number_in(*plane, "x_field", 0) - 1;
  const double b = number_in(*plane, "y_field", 0) - 1;
  if (!(a >= 0 && a < b && b < static_cast<double>(fields.size())) || map.values.empty() ||
      map.values.size() != map.x.size() * map.y.size()) {
    return;
  }
  const auto [x, y] = std::pair(static_cast<std::size_t>(a), static_cast<std::size_t>(b));
  for (const double height : map.values) {
    map.low = std::fmin(map.low, height);
  }
  // V climbs without end around the path, and would leave no colours for it.
  map.high = map.low + 2.5 * (number_in(*plane, "barrier", 0) - map.low);
  Panel panel{.title = (group.title.empty() ? "" : group.title + ", ") + col::wall.strategy(wall),
              .x = {.label = col::field.name(fields[x]) + " / GeV",
                    .from = map.x.front(),
                    .to = map.x.back()},
              .y = {.label = col::field.name(fields[y]) + " / GeV",
                    .from = map.y.front(),
                    .to = map.y.back()},
              .curves = {contours(map, 10)}};
  panel.curves.push_back({.style = 3,
                          .x = array_of(*profiles, numbered("field", x)),
                          .y = array_of(*profiles, numbered("field", y)),
                          .draw = Curve::Draw::line});
  panel.map = std::move(map);
  if (panel.curves.back().x.size() == panel.curves.back().y.size()) {
    figure.panels.push_back(std::move(panel));
  }
}

}  // namespace

Figure pressure_figure(const std::vector<Group>& groups) {
  Figure figure{
      "pressure",
      "The net pressure on the wall at the speeds that were tried, to a few per cent. "
      "Positive opposes the wall. Markers show its zeros, and a dotted line the Jouguet speed."};
  for (const Group& group : groups) {
    add_pressure(figure, group);
  }
  return figure;
}

std::vector<Figure> wall_figures(const std::vector<Group>& groups) {
  Figure profiles{
      "wall",
      "The fields, the temperature and the plasma's speed across the wall, in its "
      "frame. The inside of the bubble is on the right. Markers show each field's nearest tanh."};
  Figure drag{"drag", "The drag on each field: the term that δf adds to its equation."};
  Figure path{"path",
              "The wall's path through the fields, over the contours of V at the mean of T₊ and "
              "T₋. V is measured from the outside phase."};
  for (const Group& group : groups) {
    const Rows& fields = col::wall.fields(group.walls.front());
    for (std::size_t i = 0; i < fields.size(); ++i) {
      const std::string& name = col::field.name(fields[i]);
      Panel field = across_the_wall(group, numbered("field", i), name + " / GeV");
      add_nearest_tanhs(field, group, i);
      add_if_drawn(profiles, std::move(field));
      Panel force = across_the_wall(group, numbered("drag", i), "drag on " + name + " / GeV³");
      std::erase_if(force.curves, [](const Curve& curve) {
        return std::ranges::all_of(curve.y, [](double y) { return y == 0; });
      });
      add_if_drawn(drag, std::move(force));
    }
    add_if_drawn(profiles, across_the_wall(group, "T", "T / GeV"));
    add_if_drawn(profiles, across_the_wall(group, "v", "the plasma's speed v"));
    const auto steady = std::ranges::find_if(group.walls, [](const Row* wall) {
      return find_sample(wall->samples, "potential") != nullptr;
    });
    if (steady != group.walls.end()) {  // the others' paths are much the same
      add_path(path, group, **steady);
    }
  }
  return {profiles, drag, path};
}

Figure flow_figure(const std::vector<Group>& groups) {
  Figure figure{"flow", "The fluid's speed and temperature around the bubble, against ξ = r/t."};
  for (const Group& group : groups) {
    add_if_drawn(figure, panel_of(group, "flow", "xi", "u", "ξ", "the fluid's speed u"));
    add_if_drawn(figure, panel_of(group, "flow", "xi", "T", "ξ", "T / GeV"));
  }
  return figure;
}

}  // namespace wallflow::framework
