#include <algorithm>
#include <cmath>
#include <functional>
#include <map>
#include <numeric>

#include "base/strings.hpp"
#include "stages/friction/figures.hpp"

namespace wallflow::framework {
namespace {

Panel against_velocity(std::string title, Text y_label) {
  return {.title = std::move(title), .x = {.label = "wall velocity v"}, .y = {std::move(y_label)}};
}

Curve friction_curve(const Series& series, const std::function<Estimate(const Row&)>& pick) {
  Curve curve{.label = series.strategy, .style = series.style};
  for (const Row* point : series.points) {
    curve.x.push_back(col::point.v(point));
    curve.y.push_back(pick(*point).value);
    curve.error.push_back(pick(*point).error);
  }
  return curve;
}

Figure species_figure(const CaseSeries& one) {
  Figure figure{
      .name = "friction_by_species" + one.named("_"),
      .caption = "Each species' share of the friction" + one.named(", in the case ") + "."};
  const Rows& species = col::point.species(one.series.front().points.front());
  for (std::size_t n = 0; n < species.size() && species.size() > 1; ++n) {
    Panel& panel = figure.panels.emplace_back(
        against_velocity(col::species.label(species[n]), math("friction / T^4")));
    for (const Series& series : one.series) {
      panel.curves.push_back(friction_curve(series, [&](const Row& point) {
        const Rows& own = col::point.species(point);
        return n < own.size() ? Estimate{col::species.friction(own[n]), col::species.error(own[n])}
                              : Estimate{not_a_number, not_a_number};
      }));
    }
  }
  return figure;
}

/// `series` against `reference`, wherever both were solved.
Curve deviation_curve(const Series& series, const Series& reference) {
  Curve curve{.label = series.strategy, .style = series.style};
  for (const Row* point : series.points) {
    if (const Row* base = reference.at(col::point.v(point))) {
      curve.x.push_back(col::point.v(point));
      curve.y.push_back(deviation(col::point.friction(point), col::point.friction(base)));
    }
  }
  return curve;
}

void add_if_drawn(Panel& panel, Curve curve) {
  if (std::ranges::any_of(curve.y, [](double y) { return std::isfinite(y); })) {
    panel.curves.push_back(std::move(curve));
  }
}

/// For each plugin that ran at several orders of an expansion.
void add_order_panels(Figure& figure, const CaseSeries& one, std::vector<double>& styles) {
  std::map<std::string, std::map<double, const Series*>> by_plugin;
  for (const PluginRecord& use : one.result->plugins) {
    const Series* series = one.find(use.label);
    if (use.kind == "strategy" && series != nullptr && use.roles.contains("order")) {
      by_plugin[use.name].emplace(use.roles.at("order"), series);
    }
  }
  const Series& reference = one.series[one.reference];
  for (const auto& [plugin, orders] : by_plugin) {
    if (orders.size() < 2) {
      continue;
    }
    Panel panel{.title = plugin + one.named(", "),
                .x = {.label = "order", .whole_numbers = true},
                .y = {"deviation from " + reference.strategy + " (%)"}};
    for (const double v : one.shown_velocities()) {
      if (std::ranges::find(styles, v) == styles.end()) {
        styles.push_back(v);
      }
      Curve curve{.label = "v = " + rounded(v, 6),
                  .style = static_cast<std::size_t>(std::ranges::find(styles, v) - styles.begin())};
      for (const auto& [order, series] : orders) {
        if (series->at(v) != nullptr && reference.at(v) != nullptr) {
          curve.x.push_back(order);
          curve.y.push_back(
              deviation(col::point.friction(series->at(v)), col::point.friction(reference.at(v))));
        }
      }
      add_if_drawn(panel, std::move(curve));
    }
    add_if_drawn(figure, std::move(panel));
  }
}

/// Summed over species, against z/L.
Curve density_curve(const Series& series, const Row& point, const CaseResult& result) {
  return {.label = series.strategy,
          .style = series.style,
          .x = result.z_in_widths(),
          .y = total_density(point, result.z.size()),
          .draw = Curve::Draw::line};
}

/// Drops the tails in which every curve is too small to see. The curves share their x.
void crop(Panel& panel) {
  std::vector<double> height(panel.curves.front().x.size());
  for (const Curve& curve : panel.curves) {
    for (std::size_t n = 0; n < height.size(); ++n) {
      height[n] = std::max(height[n], std::abs(curve.y[n]));
    }
  }
  const double visible = 5e-4 * std::ranges::max(height);
  const auto seen = [&](double y) { return y >= visible; };
  const auto first = std::ranges::find_if(height, seen) - height.begin();
  const auto end = height.rend() - std::find_if(height.rbegin(), height.rend(), seen);
  for (Curve& curve : panel.curves) {
    for (std::vector<double>* values : {&curve.x, &curve.y}) {
      *values = {values->begin() + first, values->begin() + std::max(first, end)};
    }
  }
}

Figure convergence_figure(const CaseSeries& one) {
  Figure figure{.name = "convergence" + one.named("_"),
                .caption =
                    "The relative change in the friction at each step of a strategy's "
                    "refinement or iteration" +
                    one.named(", in the case ") +
                    ". A refinement may concern another grid than the one before it, so those "
                    "changes need not fall."};
  const std::vector<double> velocities = one.shown_velocities();
  for (const Series& series : one.series) {
    Panel panel{.title = series.strategy,
                .x = {.whole_numbers = true},
                .y = {.label = "relative change", .logarithmic = true}};
    for (std::size_t n = 0; n < velocities.size(); ++n) {
      const Row* point = series.at(velocities[n]);
      if (point == nullptr || col::point.history(point).size() < 2) {
        continue;
      }
      const std::vector<double>& history = col::point.history(point);
      panel.x.label = col::point.history_step(point);
      Curve curve{.label = "v = " + rounded(velocities[n], 6), .style = n};
      if (col::point.history_step(point) == "refinement") {
        curve.draw = Curve::Draw::markers;
      }
      for (std::size_t step = 1; step < history.size(); ++step) {
        // Against the earlier value, so that an iteration that diverges does not level off at 1.
        const double change = std::abs(deviation(history[step], history[step - 1])) / 100;
        curve.x.push_back(static_cast<double>(step + 1));
        curve.y.push_back(change > 0 ? change : not_a_number);
      }
      add_if_drawn(panel, std::move(curve));
    }
    add_if_drawn(figure, std::move(panel));
  }
  return figure;
}

}  // namespace

std::vector<Figure> friction_figures(const std::vector<CaseSeries>& cases) {
  std::vector<Figure> figures{
      {.name = "friction", .caption = "The friction on the wall against its velocity."}};
  for (const CaseSeries& one : cases) {
    Panel panel = against_velocity(one.named(""), math("friction / T^4"));
    for (const Series& series : one.series) {
      panel.curves.push_back(friction_curve(series, [](const Row& point) {
        return Estimate{col::point.friction(point), col::point.error(point)};
      }));
    }
    figures.front().panels.push_back(std::move(panel));
    figures.push_back(species_figure(one));
  }
  return figures;
}

std::vector<Figure> deviation_figures(const std::vector<CaseSeries>& cases) {
  Figure strategies{.name = "deviation",
                    .caption =
                        "How far each strategy's friction is from the reference's, at the "
                        "velocities that both solved."};
  Figure orders{.name = "deviation_by_order",
                .caption = "The same deviation against the order of an expansion."};
  Figure variants{.name = "cases"};
  Panel by_case = against_velocity("", "change (%)");
  std::vector<double> velocity_styles;
  for (std::size_t n = 0; n < cases.size(); ++n) {
    const CaseSeries& one = cases[n];
    const Series& reference = one.series[one.reference];
    Panel panel = against_velocity(one.named(""), "deviation from " + reference.strategy + " (%)");
    by_case.title = one.named("");
    by_case.curves.clear();
    for (const Series& series : one.series) {
      if (&series != &reference) {
        add_if_drawn(panel, deviation_curve(series, reference));
      }
      if (const Series* base = cases.front().find(series.strategy); base != nullptr && n > 0) {
        add_if_drawn(by_case, deviation_curve(series, *base));
      }
    }
    add_if_drawn(strategies, std::move(panel));
    add_if_drawn(variants, by_case);
    add_order_panels(orders, one, velocity_styles);
    variants.caption =
        "How each strategy's friction changes from the case " + cases.front().result->label + ".";
  }
  return {strategies, orders, variants};
}

std::vector<Figure> density_figures(const std::vector<CaseSeries>& cases) {
  std::vector<Figure> figures;
  for (const CaseSeries& one : cases) {
    Figure& figure = figures.emplace_back(
        Figure{.name = "friction_density" + one.named("_"),
               .caption = "The friction density F(z) across the wall" +
                          one.named(", in the case ") + ". The bubble is on the right."});
    for (const double v : one.shown_velocities()) {
      Panel panel{.title = "v = " + rounded(v, 6), .x = {"z / L"}, .y = {math("F / T^5")}};
      for (const Series& series : one.series) {
        if (const Row* point = series.at(v); point != nullptr && !col::point.failed(*point)) {
          add_if_drawn(panel, density_curve(series, *point, *one.result));
        }
      }
      if (!panel.curves.empty()) {
        crop(panel);
        figure.panels.push_back(std::move(panel));
      }
    }
  }
  return figures;
}

std::vector<Figure> accuracy_figures(const std::vector<CaseSeries>& cases) {
  std::vector<Figure> figures{
      {.name = "errors", .caption = "The estimated numerical error, relative to the friction."}};
  for (const CaseSeries& one : cases) {
    Panel panel = against_velocity(one.named(""), "relative error");
    panel.y.logarithmic = true;
    for (const Series& series : one.series) {
      Curve curve = friction_curve(series, [](const Row& point) {
        const double relative = col::point.error(point) / std::abs(col::point.friction(point));
        return Estimate{relative > 0 ? relative : not_a_number};
      });
      curve.error.clear();
      add_if_drawn(panel, std::move(curve));
    }
    add_if_drawn(figures.front(), std::move(panel));
    figures.push_back(convergence_figure(one));
  }
  return figures;
}

}  // namespace wallflow::framework
