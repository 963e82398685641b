#include "stages/velocity/report.hpp"

#include <algorithm>
#include <cmath>

#include "base/strings.hpp"
#include "stages/friction/figures.hpp"
#include "stages/velocity/columns.hpp"

namespace wallflow::framework {
namespace {

/// The walls of one case, by strategy.
struct Group {
  std::string title;  ///< empty where the recipe has no cases
  std::vector<const Row*> walls;
};

std::vector<Group> groups_of(const Results& results) {
  std::vector<Group> groups;
  for (const Row& wall : results.table(col::wall).rows) {
    if (groups.empty() ||
        col::wall.case_label(groups.back().walls.front()) != col::wall.case_label(wall)) {
      groups.push_back(
          {col::wall.case_label(wall) == "default" ? "" : col::wall.case_label(wall), {}});
    }
    groups.back().walls.push_back(&wall);
  }
  return groups;
}

std::string titled(const std::string& title, const Group& group) {
  return group.title.empty() ? title : title + ", case " + group.title;
}

std::string cell(double value, int digits = 5) { return rounded(value, digits); }

std::string each_field(const Row& wall, const NumberColumn& column, int digits) {
  std::vector<std::string> cells;
  cells.reserve(col::wall.fields(wall).size());
  for (const Row& field : col::wall.fields(wall)) {
    cells.push_back(cell(column(field), digits));
  }
  return join(cells, ", ");
}

/// A speed of the hydrodynamics, or why there is none.
std::string landmark(const Row& wall, const std::string& name, double speed) {
  if (std::isfinite(speed)) {
    return name + " = " + cell(speed);
  }
  return "no " + name + (col::wall.driving_pressure(wall) > 0 ? " (a phase ends first)" : "");
}

TextTable speed_table(const Group& group, const std::string& reference) {
  const auto named = std::ranges::find(group.walls, reference, col::wall.strategy);
  const Row& base = **(named != group.walls.end() ? named : group.walls.begin());
  TextTable table{.title = titled("The wall's velocity", group),
                  .header = {"strategy", "outcome", "v_w", "error",
                             "from " + col::wall.strategy(base), "widths·T", "T₊/GeV", "T₋/GeV"},
                  .first_number = 2};
  for (const Row* wall : group.walls) {
    table.rows.push_back(
        {col::wall.strategy(wall), col::wall.outcome(wall), cell(col::wall.v_w(wall)),
         cell(col::wall.error(wall), 2),
         wall == &base ? "" : percent(deviation(col::wall.v_w(wall), col::wall.v_w(base))),
         each_field(*wall, col::field.width, 4), cell(col::wall.t_plus(wall), 6),
         cell(col::wall.t_minus(wall), 6)});
    if (!col::wall.has_failed(wall)) {
      table.note = landmark(*wall, "v_lte", col::wall.v_lte(wall)) + ", " +
                   landmark(*wall, "v_J", col::wall.v_jouguet(wall)) +
                   ", α = " + cell(col::wall.alpha_trace(wall), 4) + " (trace anomaly)";
    }
  }
  return table;
}

/// One column for each strategy.
TextTable detail_table(const Group& group) {
  TextTable table{
      .title = titled("The wall and the transition", group), .header = {""}, .first_number = 1};
  Table walls{col::wall};
  table.rows = {{"fields"}, {"outside (GeV)"}, {"inside (GeV)"}};
  for (const Row* wall : group.walls) {
    walls.rows.push_back(*wall);
    table.header.push_back(col::wall.strategy(wall));
    std::vector<std::string> names;
    std::ranges::transform(col::wall.fields(wall), std::back_inserter(names), col::field.name);
    table.rows[0].push_back(join(names, ", "));
    table.rows[1].push_back(each_field(*wall, col::field.outside, 4));
    table.rows[2].push_back(each_field(*wall, col::field.inside, 4));
  }
  const auto& [schema, lines] = flattened(walls);
  for (std::size_t i = 0; i < schema.columns.size(); ++i) {
    if (schema.columns[i].role == Role::none) {
      std::vector<std::string>& row = table.rows.emplace_back(1, heading_of(schema.columns[i]));
      for (const Row& line : lines) {
        row.push_back(text_of(line.cells[i], 5));
      }
    }
  }
  return table;
}

TextTable zero_table(const Group& group) {
  TextTable table{.title = titled("Zeros of the pressure", group),
                  .header = {"strategy", "regime", "stability", "v_w", "error"},
                  .first_number = 3};
  for (const Row* wall : group.walls) {
    for (const Row& zero : col::wall.zeros(wall)) {
      table.rows.push_back({col::wall.strategy(wall), col::zero.regime(zero),
                            col::zero.stable(zero) ? "stable" : "unstable",
                            cell(col::zero.v_w(zero)), cell(col::zero.error(zero), 2)});
    }
  }
  return table;
}

/// What a runaway, or the lack of a transition, leaves to be said.
std::vector<std::string> remarks(const Results& results) {
  std::vector<std::string> lines;
  for (const Row& wall : results.table(col::wall).rows) {
    if (!col::wall.has_failed(wall) && !col::wall.message(wall).empty()) {
      lines.push_back((results.cases.size() > 1 ? col::wall.case_label(wall) + ", " : "") +
                      col::wall.strategy(wall) + ": " + col::wall.outcome(wall) + ": " +
                      col::wall.message(wall) + ".");
    }
  }
  return lines;
}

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

void add_profiles(Figure& figure, const Group& group) {
  double reach = 0;
  for (const Row* wall : group.walls) {
    for (const Row& field : col::wall.fields(wall)) {
      reach = std::fmax(reach, std::abs(col::field.centre(field)) + 6 * col::field.width(field));
    }
  }
  const auto add = [&](const std::string& array, Text label) {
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
    add_if_drawn(figure, std::move(panel));
  };
  const Rows& fields = col::wall.fields(group.walls.front());
  for (std::size_t i = 0; i < fields.size(); ++i) {
    add("field_" + std::to_string(i + 1), col::field.name(fields[i]) + " / GeV");
  }
  add("T", "T / GeV");
  add("v", "the plasma's speed v");
}

}  // namespace

std::string velocity_summary(const Results& results, const std::string& reference) {
  std::vector<TextTable> tables;
  for (const Group& group : groups_of(results)) {
    tables.push_back(speed_table(group, reference));
    if (std::ranges::any_of(group.walls,
                            [](const Row* w) { return col::wall.zeros(w).size() > 1; })) {
      tables.push_back(zero_table(group));
    }
  }
  std::string text = to_text(tables);
  for (const std::string& line : remarks(results)) {
    text += printable(line) + "\n";
  }
  return text;
}

std::vector<Chapter> velocity_chapters(const Results& results, const std::string& reference) {
  Figure pressure{
      "pressure",
      "The net pressure on the wall at the speeds that were tried, to a few per cent. "
      "Positive opposes the wall. Markers show its zeros, and a dotted line the Jouguet speed."};
  Figure profiles{"wall",
                  "The fields, the temperature and the plasma's speed across the wall, in its "
                  "frame. The inside of the bubble is on the right."};
  Figure flow{"flow", "The fluid's speed and temperature around the bubble, against ξ = r/t."};
  Chapter speed{.heading = "Velocity", .paragraphs = remarks(results)};
  Chapter details{
      .heading = "Details",
      .paragraphs = {
          "The error of v_w is numerical. It leaves out that of the tanh shape, of a "
          "strategy's ansatz, and of the potential and the amplitudes, which are far larger."}};
  for (const Group& group : groups_of(results)) {
    speed.tables.push_back(speed_table(group, reference));
    speed.tables.push_back(zero_table(group));
    details.tables.push_back(detail_table(group));
    add_pressure(pressure, group);
    add_profiles(profiles, group);
    add_if_drawn(flow, panel_of(group, "flow", "xi", "u", "ξ", "the fluid's speed u"));
    add_if_drawn(flow, panel_of(group, "flow", "xi", "T", "ξ", "T / GeV"));
  }
  speed.figures = {pressure};
  return {speed,
          {.heading = "Across the wall", .figures = {profiles}},
          {.heading = "Around the bubble", .figures = {flow}},
          {.heading = "Phase space", .figures = delta_f_figures(group_points(results), true)},
          details};
}

}  // namespace wallflow::framework
