#include "stages/velocity/report.hpp"

#include <algorithm>
#include <cmath>

#include "base/strings.hpp"
#include "stages/friction/figures.hpp"
#include "stages/velocity/columns.hpp"
#include "stages/velocity/figures.hpp"

namespace wallflow::framework {
namespace {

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
      table.note =
          landmark(*wall, "v_lte", col::wall.v_lte(wall)) + ", " +
          landmark(*wall, "v_J", col::wall.v_jouguet(wall)) +
          ", α = " + cell(col::wall.alpha_trace(wall), 4) + " (trace anomaly)" +
          (col::wall.t_n(wall) > 0 ? ", T_n = " + cell(col::wall.t_n(wall), 6) + " GeV" : "");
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

std::vector<std::string> stable_walls(const Row& wall) {
  std::vector<std::string> walls;
  for (const Row& zero : col::wall.zeros(wall)) {
    if (col::zero.stable(zero)) {
      walls.push_back("a " + col::zero.regime(zero) + " at " + cell(col::zero.v_w(zero)));
    }
  }
  return walls;
}

/// What a runaway, the lack of a transition or a second stable wall leaves to be said.
std::vector<std::string> remarks(const Results& results) {
  std::vector<std::string> lines;
  for (const Row& wall : results.table(col::wall).rows) {
    const std::string who = (results.cases.size() > 1 ? col::wall.case_label(wall) + ", " : "") +
                            col::wall.strategy(wall) + ": ";
    if (!col::wall.has_failed(wall) && !col::wall.message(wall).empty()) {
      lines.push_back(who + col::wall.outcome(wall) + ": " + col::wall.message(wall) + ".");
    }
    if (has_faster_wall(wall)) {
      lines.push_back(who + "more than one wall is stable: " + join(stable_walls(wall), " and ") +
                      ". v_w is the slowest, but the bubble's early history decides between them: "
                      "a wall that speeds up before the plasma ahead has been heated reaches the "
                      "faster one (arXiv:2411.16580).");
    }
  }
  return lines;
}

}  // namespace

bool has_faster_wall(const Row& wall) { return stable_walls(wall).size() > 1; }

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
  Chapter speed{.heading = "Velocity", .paragraphs = remarks(results)};
  Chapter details{
      .heading = "Details",
      .paragraphs = {
          "The error of v_w is numerical. It leaves out that of any ansatz for the shape or for "
          "δf, and of the potential and the amplitudes, which are far larger."}};
  const std::vector<Group> groups = groups_of(results);
  for (const Group& group : groups) {
    speed.tables.push_back(speed_table(group, reference));
    details.tables.push_back(zero_table(group));
    details.tables.push_back(detail_table(group));
  }
  speed.figures = {pressure_figure(groups)};
  return {speed,
          {.heading = "Across the wall", .figures = wall_figures(groups)},
          {.heading = "Around the bubble", .figures = {flow_figure(groups)}},
          {.heading = "Phase space", .figures = delta_f_figures(group_points(results), true)},
          details};
}

}  // namespace wallflow::framework
