#include "report/velocity.hpp"

#include <algorithm>
#include <cmath>

#include "base/strings.hpp"

namespace wallflow::framework {
namespace {

/// The walls of one case, by strategy.
struct Group {
  std::string title;  ///< empty where the recipe has no cases
  std::vector<const WallResult*> walls;
};

std::vector<Group> groups_of(const Results& results) {
  std::vector<Group> groups;
  for (const WallResult& wall : results.walls) {
    if (groups.empty() || groups.back().walls.front()->case_label != wall.case_label) {
      groups.push_back({wall.case_label == "default" ? "" : wall.case_label, {}});
    }
    groups.back().walls.push_back(&wall);
  }
  return groups;
}

std::string titled(const std::string& title, const Group& group) {
  return group.title.empty() ? title : title + ", case " + group.title;
}

std::string cell(double value, int digits = 5) { return rounded(value, digits); }

std::string each_field(const WallResult& wall, double FieldResult::*member, int digits) {
  std::vector<std::string> cells;
  cells.reserve(wall.fields.size());
  for (const FieldResult& field : wall.fields) {
    cells.push_back(cell(field.*member, digits));
  }
  return join(cells, ", ");
}

/// A speed of the hydrodynamics, or why there is none.
std::string landmark(const WallResult& wall, const std::string& name, double speed) {
  if (std::isfinite(speed)) {
    return name + " = " + cell(speed);
  }
  return "no " + name + (wall.driving_pressure > 0 ? " (a phase ends first)" : "");
}

TextTable speed_table(const Group& group, const std::string& reference) {
  const auto named = std::ranges::find(group.walls, reference, &WallResult::strategy);
  const WallResult& base = **(named != group.walls.end() ? named : group.walls.begin());
  TextTable table{.title = titled("The wall's velocity", group),
                  .header = {"strategy", "outcome", "v_w", "error", "from " + base.strategy,
                             "widths·T", "T₊/GeV", "T₋/GeV"},
                  .first_number = 2};
  for (const WallResult* wall : group.walls) {
    table.rows.push_back({wall->strategy, wall->outcome, cell(wall->v_w), cell(wall->error, 2),
                          wall == &base ? "" : percent(deviation(wall->v_w, base.v_w)),
                          each_field(*wall, &FieldResult::width, 4), cell(wall->t_plus, 6),
                          cell(wall->t_minus, 6)});
    if (!wall->failed) {
      table.note = landmark(*wall, "v_lte", wall->v_lte) + ", " +
                   landmark(*wall, "v_J", wall->v_jouguet) + ", α = " + cell(wall->alpha_trace, 4) +
                   " (trace anomaly)";
    }
  }
  return table;
}

/// One column for each strategy.
TextTable detail_table(const Group& group) {
  TextTable table{
      .title = titled("The wall and the transition", group), .header = {""}, .first_number = 1};
  const auto add_row = [&](const std::string& name, const auto& text) {
    std::vector<std::string>& row = table.rows.emplace_back(1, name);
    for (const WallResult* wall : group.walls) {
      row.push_back(text(*wall));
    }
  };
  for (const WallResult* wall : group.walls) {
    table.header.push_back(wall->strategy);
  }
  add_row("fields", [](const WallResult& wall) {
    std::vector<std::string> names(wall.fields.size());
    std::ranges::transform(wall.fields, names.begin(), &FieldResult::name);
    return join(names, ", ");
  });
  for (const auto& [name, member] : {std::pair{"outside (GeV)", &FieldResult::outside},
                                     {"inside (GeV)", &FieldResult::inside},
                                     {"centres (1/T)", &FieldResult::centre}}) {
    add_row(name, [part = member](const WallResult& wall) { return each_field(wall, part, 4); });
  }
  for (const WallNumber& number : std::span(wall_numbers).subspan(leading_wall_numbers)) {
    add_row(number.name + std::string(*number.unit != 0 ? " (T⁴)" : ""),
            [&](const WallResult& wall) { return cell(wall.*number.member); });
  }
  return table;
}

TextTable zero_table(const Group& group) {
  TextTable table{.title = titled("Zeros of the pressure", group),
                  .header = {"strategy", "regime", "stability", "v_w", "error"},
                  .first_number = 3};
  for (const WallResult* wall : group.walls) {
    for (const PressureZero& zero : wall->zeros) {
      table.rows.push_back({wall->strategy, zero.regime, zero.stable ? "stable" : "unstable",
                            cell(zero.v_w), cell(zero.error, 2)});
    }
  }
  return table;
}

/// What a runaway, or the lack of a transition, leaves to be said.
std::vector<std::string> remarks(const Results& results) {
  std::vector<std::string> lines;
  for (const WallResult& wall : results.walls) {
    if (!wall.failed && !wall.message.empty()) {
      lines.push_back((results.cases.size() > 1 ? wall.case_label + ", " : "") + wall.strategy +
                      ": " + wall.outcome + ": " + wall.message + ".");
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
      panel.curves.push_back({group.walls[style]->strategy,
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
    const WallResult& wall = *group.walls[curve.style];
    // The pressure jumps between hybrids and detonations, so no line joins them.
    const std::vector<double>& detonation =
        array_of(*find_sample(wall.samples, "pressure"), "detonation");
    const auto first = std::ranges::find(detonation, 1.0) - detonation.begin();
    if (detonation.size() == curve.x.size()) {
      curve.x.insert(curve.x.begin() + first, not_a_number);
      curve.y.insert(curve.y.begin() + first, not_a_number);
    }
    if (std::isfinite(wall.v_jouguet)) {
      panel.x_marks = {wall.v_jouguet};
    }
  }
  for (std::size_t style = 0; style < group.walls.size(); ++style) {
    Curve zeros{.style = style, .draw = Curve::Draw::markers};
    for (const PressureZero& zero : group.walls[style]->zeros) {
      zeros.x.push_back(zero.v_w);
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
  for (const WallResult* wall : group.walls) {
    for (const FieldResult& field : wall->fields) {
      reach = std::fmax(reach, std::abs(field.centre) + 6 * field.width);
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
  const std::vector<FieldResult>& fields = group.walls.front()->fields;
  for (std::size_t i = 0; i < fields.size(); ++i) {
    add("field_" + std::to_string(i + 1), fields[i].name + " / GeV");
  }
  add("T", "T / GeV");
  add("v", "the plasma's speed v");
}

}  // namespace

std::string velocity_summary(const Results& results, const std::string& reference) {
  std::vector<TextTable> tables;
  for (const Group& group : groups_of(results)) {
    tables.push_back(speed_table(group, reference));
    if (std::ranges::any_of(group.walls, [](const WallResult* w) { return w->zeros.size() > 1; })) {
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
          details};
}

std::vector<TextTable> velocity_tables(const std::vector<NamedResults>& runs) {
  TextTable table{.title = "The wall's velocity",
                  .header = {"run", "case", "strategy", "outcome", "v_w", "error", "deviation"},
                  .note = "Deviations are from the same case and strategy in " + runs.front().name +
                          ", or else from its first.",
                  .first_number = 4};
  const std::vector<WallResult>& first = runs.front().results.walls;
  for (const NamedResults& run : runs) {
    for (const WallResult& wall : run.results.walls) {
      const auto like = std::ranges::find_if(first, [&](const WallResult& other) {
        return other.case_label == wall.case_label && other.strategy == wall.strategy;
      });
      const WallResult& base = like != first.end() ? *like : first.front();
      table.rows.push_back({run.name, wall.case_label, wall.strategy, wall.outcome, cell(wall.v_w),
                            cell(wall.error, 2),
                            &wall == &base ? "" : percent(deviation(wall.v_w, base.v_w))});
    }
  }
  return {table};
}

}  // namespace wallflow::framework
