#include "stages/transition/report.hpp"

#include <algorithm>
#include <cmath>

#include "base/strings.hpp"
#include "report/overview.hpp"
#include "stages/transition/columns.hpp"
#include "stages/velocity/across.hpp"

namespace wallflow::framework {
namespace {

using Lines = std::vector<const Row*>;

/// One step of one case, under each strategy.
struct StepRows {
  const CaseResult* one;
  std::string title;
  Lines rows;
};

std::string case_title(const std::string& label) { return label == "default" ? "" : label + ", "; }

std::vector<StepRows> first_order_steps(const Results& results) {
  std::vector<StepRows> all;
  for (const CaseResult& one : results.cases) {
    std::map<int, Lines> by_number;
    for (const Row& row : results.table(col::step).rows) {
      if (col::step.case_label(row) == one.label && !row.samples.empty()) {
        by_number[col::step.number(row)].push_back(&row);
      }
    }
    for (const auto& [number, rows] : by_number) {
      all.push_back({&one, case_title(one.label) + "step " + std::to_string(number), rows});
    }
  }
  return all;
}

/// The same in every figure.
std::size_t style_of(const Results& results, const Row& row) {
  std::vector<std::string> labels;
  for (const Row& other : results.table(col::step).rows) {
    labels.insert(labels.end(), std::ranges::count(labels, col::step.strategy(other)) == 0 ? 1 : 0,
                  col::step.strategy(other));
  }
  return std::ranges::find(labels, col::step.strategy(row)) - labels.begin();
}

Curve curve_of(const Sample& sample, const std::string& x, const std::string& y, Text label,
               std::size_t style) {
  Curve curve{std::move(label),    style, array_of(sample, x),
              array_of(sample, y), {},    Curve::Draw::line};
  curve.y.resize(curve.x.size(), not_a_number);
  return curve;
}

/// Drops the points that fail a test of x and y.
void keep(Curve& curve, const std::function<bool(double, double)>& is_wanted) {
  Curve kept = curve;
  kept.x.clear();
  kept.y.clear();
  for (std::size_t i = 0; i < curve.x.size(); ++i) {
    if (is_wanted(curve.x[i], curve.y[i])) {
      kept.x.push_back(curve.x[i]);
      kept.y.push_back(curve.y[i]);
    }
  }
  curve = std::move(kept);
}

/// A curve for each strategy that has this kind of sample.
Panel by_strategy(const Results& results, const StepRows& group, const std::string& kind,
                  const std::string& x, const std::string& y, Axis x_axis, Axis y_axis) {
  Panel panel{.title = group.title, .x = std::move(x_axis), .y = std::move(y_axis)};
  for (const Row* row : group.rows) {
    for (const Sample& sample : row->samples) {
      if (sample.kind == kind && !array_of(sample, x).empty() &&
          (kind != "spectrum" || word_of(sample, "source") == "total")) {
        panel.curves.push_back(
            curve_of(sample, x, y, col::step.strategy(row), style_of(results, *row)));
      }
    }
  }
  return panel;
}

Figure phase_figure(const Results& results) {
  Figure figure{"phases",
                "Each field in each phase, with no mirror copies. Dotted lines mark each step's "
                "T_c and T_p."};
  for (const CaseResult& one : results.cases) {
    Numbers marks;
    for (const Row& row : results.table(col::step).rows) {
      for (const double t : {col::step.t_c(row), col::step.t_p(row)}) {
        marks.insert(marks.end(), col::step.case_label(row) == one.label && t > 0 ? 1 : 0, t);
      }
    }
    const Sample* first = find_sample(one.samples, "phase");
    for (std::size_t i = 0; first != nullptr && i < first->words.size(); ++i) {
      Panel panel{.title = one.label == "default" ? "" : one.label,
                  .x = {"T / GeV"},
                  .y = {word_of(*first, numbered("field", i)) + " / GeV"},
                  .x_marks = marks};
      const double hottest = marks.empty() ? HUGE_VAL : 1.5 * std::ranges::max(marks);
      const double coldest = marks.empty() ? 0 : std::ranges::min(marks) / 3;
      panel.x.logarithmic = !marks.empty() && hottest > 100 * coldest;
      std::size_t number = 0;
      for (const Sample& sample : one.samples) {
        if (sample.kind == "phase") {
          ++number;
          keep(panel.curves.emplace_back(curve_of(sample, "T", numbered("field", i),
                                                  "phase " + std::to_string(number), number - 1)),
               [&](double t, double /*field*/) { return t > coldest && t < hottest; });
        }
      }
      std::erase_if(panel.curves, [](const Curve& curve) { return curve.x.empty(); });
      add_if_drawn(figure, std::move(panel));
    }
  }
  return figure;
}

Figure action_figure(const std::vector<StepRows>& groups) {
  Figure figure{"action",
                "The critical bubble's action. Dotted lines mark T_n and each strategy's T_p."};
  for (const StepRows& group : groups) {
    const Sample* sample = find_sample(group.rows.front()->samples, "action");
    if (sample == nullptr || array_of(*sample, "action").empty()) {
      continue;
    }
    Panel panel{.title = group.title,
                .x = {"T / GeV"},
                .y = {math("S_3 / T"), true},
                .curves = {curve_of(*sample, "T", "action", "", 0)},
                .x_marks = {col::step.t_n(group.rows.front())}};
    Curve& curve = panel.curves.front();
    const double ceiling = 30 * std::max(std::ranges::min(curve.y), 100.0);
    keep(curve, [=](double /*t*/, double action) { return action < ceiling; });
    panel.x.logarithmic = !curve.x.empty() && curve.x.front() > 30 * curve.x.back();
    std::ranges::transform(group.rows, std::back_inserter(panel.x_marks), col::step.t_p);
    figure.panels.push_back(std::move(panel));
  }
  return figure;
}

Figure share_figure(const Results& results, const std::vector<StepRows>& groups) {
  Figure figure{"false_vacuum",
                "The false vacuum's share. A slower wall takes longer to fill space, so it "
                "percolates at a lower temperature."};
  for (const StepRows& group : groups) {
    Panel panel =
        by_strategy(results, group, "share", "T", "share", {"T / GeV"}, {"false vacuum's share"});
    const double t_n = col::step.t_n(group.rows.front());
    double start = 0;
    for (Curve curve : panel.curves) {
      keep(curve, [](double /*t*/, double share) { return share < 0.999; });
      start = curve.x.empty() ? start : std::max(start, curve.x.front());
    }
    for (Curve& curve : panel.curves) {
      keep(curve, [=](double t, double /*share*/) { return t <= start; });
      if (t_n > 0) {  // the temperatures share too many digits to label an axis
        std::ranges::for_each(curve.x, [=](double& t) { t -= t_n; });
        panel.x.label = math("(T − T_n) / GeV");
      }
    }
    std::erase_if(panel.curves, [](const Curve& curve) { return curve.x.empty(); });
    add_if_drawn(figure, std::move(panel));
  }
  return figure;
}

std::vector<Figure> wall_figures_of(const Results& results, const std::vector<StepRows>& groups) {
  Figure speed{"speed",
               "The wall's speed at each temperature at which it was solved, and the plasma's "
               "speed around the bubble at T_p, against ξ = r/t."};
  Figure wall{"wall", "The fields across the wall at T_p. The bubble is at positive z."};
  for (const StepRows& group : groups) {
    Panel against_t = by_strategy(results, group, "speed", "T", "v_w", {"T / GeV"}, {math("v_w")});
    std::ranges::for_each(against_t.curves,
                          [](Curve& curve) { curve.draw = Curve::Draw::automatic; });
    add_if_drawn(speed, std::move(against_t));
    add_if_drawn(speed, by_strategy(results, group, "flow", "xi", "u", {"ξ"}, {"plasma's speed"}));
    const Rows& fields = col::step.fields(group.rows.front());
    for (std::size_t i = 0; i < fields.size(); ++i) {
      Panel panel = by_strategy(results, group, "wall", "z", numbered("field", i), {"z T"},
                                {col::field.name(fields[i]) + " / GeV"});
      double reach = 0;  // the samples go thousands of widths out
      for (Curve curve : panel.curves) {
        keep(curve, [from = curve.y.front(), to = curve.y.back()](double /*z*/, double field) {
          return std::abs((field - from) / (to - from) - 0.5) < 0.45;
        });
        reach =
            curve.x.empty() ? reach : std::max({reach, -3 * curve.x.front(), 3 * curve.x.back()});
      }
      for (Curve& curve : panel.curves) {
        keep(curve, [=](double z, double /*field*/) { return std::abs(z) < reach; });
      }
      add_if_drawn(wall, reach > 0 ? std::move(panel) : Panel{});
    }
  }
  return {speed, wall};
}

const Row* reference_row(const StepRows& group, const std::string& reference) {
  const auto named = std::ranges::find(group.rows, reference, col::step.strategy);
  return named != group.rows.end() ? *named : group.rows.front();
}

constexpr const char* band_caption = " A band spans the budget's variations.";

/// A budget's band, under the curves. False if the row has none.
bool add_band(Panel& panel, const Row& row, std::size_t style) {
  const Sample* band = find_sample(row.samples, "band");
  if (band == nullptr) {
    return false;
  }
  Curve outline = curve_of(*band, "f", "high", col::step.strategy(row) + ", band", style);
  const Curve lower = curve_of(*band, "f", "low", "", style);
  const double floor = outline.y.empty() ? 0 : 1e-4 * std::ranges::min(outline.y);
  outline.x.insert(outline.x.end(), lower.x.rbegin(), lower.x.rend());
  std::transform(lower.y.rbegin(), lower.y.rend(), std::back_inserter(outline.y),
                 [=](double omega) { return std::max(omega, floor); });
  outline.draw = Curve::Draw::area;
  panel.curves.insert(panel.curves.begin(), std::move(outline));
  return true;
}

void add_noise(Panel& panel, const CaseResult& one, std::size_t style) {
  for (const Sample& sample : one.samples) {
    if (sample.kind == "noise" && !panel.curves.empty() && !array_of(sample, "omega").empty()) {
      Curve& curve = panel.curves.emplace_back(
          curve_of(sample, "f", "omega", word_of(sample, "detector"), style++));
      keep(curve, [ceiling = 1e5 * std::ranges::min(curve.y)](double /*f*/, double omega) {
        return omega < ceiling;
      });
    }
  }
}

Figure source_figure(const std::vector<StepRows>& groups, const std::string& reference) {
  Figure figure{"sources", "The gravitational waves today, by source, and each detector's noise."};
  bool banded = false;
  for (const StepRows& group : groups) {
    const Row& row = *reference_row(group, reference);
    Panel panel{.title = group.title + ", " + col::step.strategy(row),
                .x = {"f / Hz", true},
                .y = {"h²Ω", true}};
    double peak = 0;
    for (auto sample = row.samples.rbegin(); sample != row.samples.rend(); ++sample) {
      if (sample->kind == "spectrum" && !array_of(*sample, "omega").empty()) {  // the total is last
        Curve curve =
            curve_of(*sample, "f", "omega", word_of(*sample, "source"), panel.curves.size());
        peak = std::max(peak, std::ranges::max(curve.y));
        keep(curve, [=](double /*f*/, double omega) { return omega > 1e-7 * peak; });
        if (!curve.x.empty()) {
          panel.curves.push_back(std::move(curve));
        }
      }
    }
    add_noise(panel, *group.one, 7);
    banded |= add_band(panel, row, 0);
    add_if_drawn(figure, std::move(panel));
  }
  figure.caption += banded ? band_caption : "";
  return figure;
}

Figure spectrum_figure(const Results& results, const std::vector<StepRows>& groups) {
  Figure figure{"spectrum",
                "The gravitational waves today, from all sources, and each detector's noise. Years "
                "of data can show a signal far below that curve."};
  std::size_t strategies = 0;
  for (const Row& row : results.table(col::step).rows) {
    strategies = std::max(strategies, style_of(results, row) + 1);
  }
  bool banded = false;
  for (const StepRows& group : groups) {
    Panel panel =
        by_strategy(results, group, "spectrum", "f", "omega", {"f / Hz", true}, {"h²Ω", true});
    add_noise(panel, *group.one, strategies);
    for (const Row* row : group.rows) {
      banded |= add_band(panel, *row, style_of(results, *row));
    }
    add_if_drawn(figure, std::move(panel));
  }
  figure.caption += banded ? band_caption : "";
  return figure;
}

/// The keys, and then these columns to so many digits. A row with none of them is left out.
TextTable table_of(const Results& results, std::string title,
                   const std::vector<std::pair<std::string, int>>& columns, bool every_row) {
  const Table flat = flattened(results.table(col::step));
  std::vector<std::pair<std::string, int>> shown = {{"strategy", 0}, {"step", 0}};
  shown.insert(shown.begin(), results.cases.size() > 1 ? 1 : 0, {"case", 0});
  TextTable table{.title = std::move(title), .first_number = shown.size() + 1};
  shown.insert(shown.end(), columns.begin(), columns.end());
  for (const auto& [name, digits] : shown) {
    table.header.push_back(heading_of(flat.schema.columns.at(flat.schema.find(name))));
  }
  for (const Row& row : flat.rows) {
    if (every_row || flat.schema.number(row, "T_p") > 0) {
      std::vector<std::string>& cells = table.rows.emplace_back();
      for (const auto& [name, digits] : shown) {
        const std::string text = text_of(row.cells[flat.schema.find(name)], digits);
        cells.push_back(text == "nan" && digits > 0 ? "" : text);
      }
    }
  }
  return table;
}

TextTable history_table(const Results& results) {
  return table_of(results, "The steps",
                  {{"outcome", 0}, {"T_c", 6}, {"T_n", 6}, {"T_p", 6}, {"T_f", 6}, {"T_reheat", 6}},
                  true);
}

TextTable waves_table(const Results& results) {
  TextTable table = table_of(results, "At percolation",
                             {{"wall", 0},
                              {"v_w", 4},
                              {"alpha", 4},
                              {"beta_over_H", 4},
                              {"K", 3},
                              {"f_peak", 3},
                              {"omega_peak", 3},
                              {"snr", 3}},
                             false);
  const std::vector<PluginRecord>& plugins = results.cases.front().plugins;
  if (const auto first = std::ranges::find(plugins, "detector", &PluginRecord::kind);
      first != plugins.end()) {
    table.note = "snr is in " + internal::in_quotes(first->label) +
                 ", in the convention of arXiv:1910.13125.";
  }
  return table;
}

/// What the wall's speed changed: each strategy beside the reference.
TextTable change_table(const std::vector<StepRows>& groups, const std::string& reference) {
  TextTable table{.title = "What the wall's speed changes",
                  .header = {"where", "strategy", "from", "v_w", "T_p", "HR_final", "K", "f_peak",
                             "omega_peak", "snr"},
                  .first_number = 3};
  for (const StepRows& group : groups) {
    const Row* base = reference_row(group, reference);
    for (const Row* row : group.rows) {
      if (row != base && col::step.t_p(row) > 0) {
        std::vector<std::string>& cells = table.rows.emplace_back(
            std::vector{group.title, col::step.strategy(row), col::step.strategy(base)});
        for (const NumberColumn* column :
             {&col::step.v_w, &col::step.t_p, &col::step.final_spacing, &col::step.kinetic,
              &col::step.f_peak, &col::step.omega_peak, &col::step.snr}) {
          cells.push_back(percent(deviation((*column)(row), (*column)(base))));
        }
      }
    }
  }
  return table;
}

std::vector<std::string> remarks_on_steps(const Results& results) {
  std::vector<std::string> lines;
  for (const Row& row : results.table(col::step).rows) {
    const std::string line = case_title(col::step.case_label(row)) + "step " +
                             std::to_string(col::step.number(row)) + ": " + col::step.outcome(row) +
                             ": " + col::step.message(row) + ".";
    if (!col::step.has_failed(row) && !col::step.message(row).empty() &&
        std::ranges::count(lines, line) == 0) {
      lines.push_back(line);
    }
  }
  return lines;
}

}  // namespace

std::vector<const Row*> rows_with_action(const Results& results) {
  Lines rows;
  for (const StepRows& group : first_order_steps(results)) {
    rows.insert(rows.end(), find_sample(group.rows.front()->samples, "action") != nullptr ? 1 : 0,
                group.rows.front());
  }
  return rows;
}

std::string transition_summary(const Results& results) {
  std::vector<TextTable> tables = {history_table(results), waves_table(results)};
  std::erase_if(tables, [](const TextTable& table) { return table.rows.empty(); });
  std::string text = to_text(tables);
  for (const std::string& line : remarks_on_steps(results)) {
    text += printable(line) + "\n";
  }
  return text;
}

std::vector<Chapter> transition_chapters(const Results& results, const std::string& reference) {
  const std::vector<StepRows> groups = first_order_steps(results);
  return {{.heading = "The result",
           .paragraphs = remarks_on_steps(results),
           .figures = {source_figure(groups, reference)},
           .tables = {history_table(results), waves_table(results)}},
          {.heading = "Phases", .figures = {phase_figure(results)}},
          {.heading = "Nucleation", .figures = {action_figure(groups)}},
          {.heading = "The false vacuum", .figures = {share_figure(results, groups)}},
          {.heading = "The wall", .figures = wall_figures_of(results, groups)},
          {.heading = "Gravitational waves",
           .figures = {spectrum_figure(results, groups)},
           .tables = {change_table(groups, reference)}}};
}

Figure strength_figure(const Table& sample) {
  Figure figure{"strength",
                "Each step that percolates, by its strength and its rate, coloured by the wall's "
                "speed and by the signal-to-noise ratio."};
  const Schema& schema = sample.schema;
  std::map<std::string, Lines> strategies;
  for (const Row& row : sample.rows) {
    if (schema.number(row, "alpha") > 0 && schema.number(row, "beta_over_H") > 0) {
      strategies[schema.text(row, "strategy")].push_back(&row);
    }
  }
  for (const auto& [strategy, rows] : strategies) {
    for (const bool by_speed : {true, false}) {
      Curve points{.draw = Curve::Draw::markers};
      for (const Row* row : rows) {
        if (const double shade =
                by_speed ? schema.number(*row, "v_w") : std::log10(schema.number(*row, "snr"));
            std::isfinite(shade)) {
          points.x.push_back(schema.number(*row, "alpha"));
          points.y.push_back(schema.number(*row, "beta_over_H"));
          points.shade.push_back(shade);
        }
      }
      if (!points.x.empty()) {
        const auto [low, high] = std::ranges::minmax(points.shade);
        figure.panels.push_back(
            {.title = strategy,
             .x = {"α", true},
             .y = {"β/H", true},
             .curves = {points},
             .shading = by_speed
                            ? Shading{math("v_w"), 0, 1}
                            : Shading{math("log_{10} snr"), std::ceil(low) - 1, std::ceil(high)}});
      }
    }
  }
  return figure;
}

}  // namespace wallflow::framework
