#include <algorithm>
#include <array>
#include <cmath>
#include <memory>
#include <set>

#include "../common/guesses.hpp"
#include "surface.hpp"
#include "wallflow/internal/table.hpp"

namespace {

using namespace wallflow;
using internal::join;
using internal::rounded;
using internal::Table;
using models::SplineAxis;
using models::Surface;
using List = std::vector<double>;

struct Grid {
  std::vector<List> axes;  ///< each field, and then T
  List values;             ///< the last axis runs fastest

  /// The number of a value's point along each axis.
  [[nodiscard]] std::vector<std::size_t> place_of(std::size_t value) const {
    std::vector<std::size_t> place(axes.size());
    for (std::size_t k = axes.size(); k-- > 0; value /= axes[k].size()) {
      place[k] = value % axes[k].size();
    }
    return place;
  }
};

List distinct(List values) {
  std::ranges::sort(values);
  values.erase(std::unique(values.begin(), values.end()), values.end());
  return values;
}

Grid read_grid(const std::string& path, std::vector<std::string> names, const Context& context) {
  const Table table = Table::read(path, [](const std::string& n) { return n == "t" || n == "v"; });
  using Units = std::array<Table::Unit, 3>;
  std::set<std::size_t> taken;
  const auto column = [&](const std::string& name, const std::string& role, const Units& units) {
    if (!taken.insert(table.column(name)).second) {
      throw table.header_error("one column would be both " + role +
                               " and another quantity; rename the field");
    }
    context.note(table.reading(table.column(name), units, role));
    return table.numbers(table.column(name), units);
  };
  constexpr Units energy = {{{"GeV", 1}, {"TeV", 1e3}, {"MeV", 1e-3}}};
  const bool as_phi = names.size() == 1 && !table.find(names[0]) && table.find("phi");
  names.emplace_back("T");
  Grid grid;
  std::vector<List> columns;
  std::vector<std::string> counts;
  double points = 1;
  for (const std::string& name : names) {
    columns.push_back(column(as_phi && columns.empty() ? "phi" : name, name, energy));
    grid.axes.push_back(distinct(columns.back()));
    counts.push_back(std::to_string(grid.axes.back().size()) +
                     (counts.empty() ? " values of " : " of ") + name);
    points *= static_cast<double>(grid.axes.back().size());
  }
  const List potential = column("V", "V", {{{"GeV^4", 1}, {"TeV^4", 1e12}, {"MeV^4", 1e-12}}});
  if (std::ranges::min(grid.axes, {}, &List::size).size() < SplineAxis::order) {
    throw table.header_error("the table has " + join(counts, " and ") +
                             ", but needs at least 6 of each");
  }
  if (points > 2 * static_cast<double>(table.rows())) {
    throw table.header_error("the rows must form a grid, with every " + join(names, " at every ") +
                             ", but there are " + std::to_string(table.rows()) + " rows for " +
                             join(counts, " and "));
  }
  grid.values.assign(static_cast<std::size_t>(points), std::nan(""));
  const auto describe = [&](std::size_t value) {
    const std::vector<std::size_t> place = grid.place_of(value);
    std::vector<std::string> parts;
    for (std::size_t k = 0; k < names.size(); ++k) {
      parts.push_back(names[k] + " = " + rounded(grid.axes[k][place[k]], 12));
    }
    return join(parts, ", ");
  };
  for (std::size_t row = 0; row < table.rows(); ++row) {
    std::size_t index = 0;
    for (std::size_t k = 0; k < names.size(); ++k) {
      const List& axis = grid.axes[k];
      index =
          index * axis.size() + (std::ranges::lower_bound(axis, columns[k][row]) - axis.begin());
    }
    if (!std::isnan(grid.values[index]) && grid.values[index] != potential[row]) {
      throw table.error(row, "an earlier row gives another V at " + describe(index) +
                                 "; if a column is a further field, add it to `fields`");
    }
    grid.values[index] = potential[row];
  }
  for (std::size_t i = 0; i < grid.values.size(); ++i) {
    if (std::isnan(grid.values[i])) {
      throw InputError(path + ": the rows must form a grid, but there is none for " + describe(i));
    }
  }
  return grid;
}

/// With every other point left out, along each axis that has enough.
Surface thinned(const Grid& grid) {
  const auto is_kept = [&](std::size_t k, std::size_t i) {
    const std::size_t size = grid.axes[k].size();
    return i % 2 == 0 || i + 1 == size || size < 2 * SplineAxis::order - 1;
  };
  Grid thin{std::vector<List>(grid.axes.size())};
  for (std::size_t k = 0; k < grid.axes.size(); ++k) {
    for (std::size_t i = 0; i < grid.axes[k].size(); ++i) {
      if (is_kept(k, i)) {
        thin.axes[k].push_back(grid.axes[k][i]);
      }
    }
  }
  for (std::size_t value = 0; value < grid.values.size(); ++value) {
    std::size_t k = 0;
    if (std::ranges::all_of(grid.place_of(value), [&](std::size_t i) { return is_kept(k++, i); })) {
      thin.values.push_back(grid.values[value]);
    }
  }
  return {thin.axes, thin.values};
}

class TableModel final : public models::GuessedModel {
  Parameter<File> file{this, "file",
                       "a table with a column for each field and T (GeV), and V (GeV⁴)"};
  std::unique_ptr<const Surface> surface;
  Domain known;

  /// The errors of a run cannot cover the table's, so a doubtful table gets a warning.
  void warn_if_rough(const Context& context, const Grid& grid) const {
    const Surface thin = thinned(grid);
    const List& temperatures = grid.axes.back();
    const double t = context.temperature() > 0 ? context.temperature()
                                               : (temperatures.front() + temperatures.back()) / 2;
    const double dt = 1e-3 * t;
    // A share x of the way from the outside to the inside, or else across the table.
    const auto at = [&](const Surface& v, double x, double temperature) {
      List point(names->size() + 1, temperature);
      for (std::size_t k = 0; k < names->size(); ++k) {
        const List& axis = grid.axes[k];
        point[k] = !outside.has_value()
                       ? std::lerp(axis.front(), axis.back(), x)
                       : std::lerp(std::clamp((*outside)[k], axis.front(), axis.back()),
                                   std::clamp((*inside)[k], axis.front(), axis.back()), x);
      }
      return v(point);
    };
    const auto curvature = [&](const Surface& v, double x) {
      return at(v, x, t + dt) - 2 * at(v, x, t) + at(v, x, t - dt);
    };
    double height = 0;
    double shift = 0;
    double doubt = 0;
    for (int i = 0; i <= 50; ++i) {
      const double x = i / 50.0;
      const double rise = at(*surface, x, t) - at(*surface, 0, t);
      height = std::max(height, std::abs(rise));
      shift = std::max(shift, std::abs(at(thin, x, t) - at(thin, 0, t) - rise));
      doubt = std::max(doubt, std::abs(curvature(thin, x) / curvature(*surface, x) - 1));
    }
    if (shift > 1e-2 * height || doubt > 1e-3) {
      context.warn(file->path + ": leaving out every other row changes V between the phases by " +
                   rounded(100 * shift / height, 2) + "% and ∂²V/∂T² by " +
                   rounded(100 * doubt, 2) +
                   "%, which no reported error includes; give more digits or a finer grid");
    }
  }

  void prepare(const Context& context) override {
    check_guesses();
    if (names->size() >= Surface::max_axes) {
      throw names.error("a table holds at most three fields");
    }
    Grid grid;
    try {
      grid = read_grid(file->path, names, context);
    } catch (const InputError& error) {
      throw file.error(error.what());
    }
    const double t = context.temperature();
    known.temperature = {grid.axes.back().front(), grid.axes.back().back()};
    if (t <= known.temperature.min || t >= known.temperature.max) {
      throw file.error(file->path + ": the table has T from " + rounded(known.temperature.min) +
                       " to " + rounded(known.temperature.max) +
                       " GeV, but needs a range on both " + "sides of the plasma's " + rounded(t) +
                       " GeV: usually " + rounded(0.9 * t, 3) + " to " + rounded(1.3 * t, 3) +
                       " is enough");
    }
    // A symmetric phase lies on the edge of a table that starts at zero, and a minimum shows only
    // from both sides.
    for (const List& phi : std::span(grid.axes).first(names->size())) {
      const double margin = (phi.back() - phi.front()) / 100;
      known.fields.push_back(
          {phi.front() == 0 ? -margin : phi.front(), phi.back() == 0 ? margin : phi.back()});
    }
    surface = std::make_unique<Surface>(grid.axes, grid.values);
    warn_if_rough(context, grid);
  }

  Domain domain() const override { return known; }
  double potential(std::span<const double> fields, double temperature) const override {
    std::array<double, Surface::max_axes> point{};
    *std::ranges::copy(fields, point.begin()).out = temperature;
    return (*surface)(point);
  }
};

}  // namespace

WALLFLOW_PLUGIN(TableModel, .name = "table",
                .summary = "A model whose potential is a file of its fields, T and V",
                .formula = "a quintic spline through the grid")
