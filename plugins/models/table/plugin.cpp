#include <algorithm>
#include <array>
#include <cmath>
#include <memory>

#include "../common/guesses.hpp"
#include "surface.hpp"
#include "wallflow/internal/table.hpp"

namespace {

using namespace wallflow;
using internal::rounded;
using internal::Table;
using models::SplineAxis;
using models::Surface;
using List = std::vector<double>;

struct Grid {
  List phi;
  List temperature;
  List values;  ///< the temperature runs fastest
};

List distinct(List values) {
  std::ranges::sort(values);
  values.erase(std::unique(values.begin(), values.end()), values.end());
  return values;
}

Grid read_grid(const std::string& path, const std::string& field, const Context& context) {
  const Table table = Table::read(path, [](const std::string& n) { return n == "t" || n == "v"; });
  using Units = std::array<Table::Unit, 3>;
  const auto column = [&](const std::string& name, const std::string& role, const Units& units) {
    context.note(table.reading(table.column(name), units, role));
    return table.numbers(table.column(name), units);
  };
  constexpr Units energy = {{{"GeV", 1}, {"TeV", 1e3}, {"MeV", 1e-3}}};
  const List phi = column(table.find(field) || !table.find("phi") ? field : "phi", field, energy);
  const List temperature = column("T", "T", energy);
  const List potential = column("V", "V", {{{"GeV^4", 1}, {"TeV^4", 1e12}, {"MeV^4", 1e-12}}});
  Grid grid{distinct(phi), distinct(temperature), {}};
  const std::size_t width = grid.temperature.size();
  const std::string counts = std::to_string(grid.phi.size()) + " values of " + field + " and " +
                             std::to_string(width) + " of T";
  if (std::min(grid.phi.size(), width) < SplineAxis::order) {
    throw table.header_error("the table has " + counts + ", but needs at least 6 of each");
  }
  if (grid.phi.size() * width > 2 * table.rows()) {
    throw table.header_error("the rows must form a grid, with every " + field +
                             " at every T, but there are " + std::to_string(table.rows()) +
                             " rows for " + counts);
  }
  grid.values.assign(grid.phi.size() * width, std::nan(""));
  const auto index = [](const List& list, double x) {
    return static_cast<std::size_t>(std::ranges::lower_bound(list, x) - list.begin());
  };
  const auto point = [&](double x, double t) {
    return field + " = " + rounded(x, 12) + ", T = " + rounded(t, 12);
  };
  for (std::size_t row = 0; row < table.rows(); ++row) {
    double& value =
        grid.values[index(grid.phi, phi[row]) * width + index(grid.temperature, temperature[row])];
    if (!std::isnan(value) && value != potential[row]) {
      throw table.error(row,
                        "an earlier row gives another V at " + point(phi[row], temperature[row]));
    }
    value = potential[row];
  }
  for (std::size_t i = 0; i < grid.values.size(); ++i) {
    if (std::isnan(grid.values[i])) {
      throw InputError(path + ": the rows must form a grid, but there is none for " +
                       point(grid.phi[i / width], grid.temperature[i % width]));
    }
  }
  return grid;
}

/// With every other point left out, along each axis that has enough.
Surface thinned(const Grid& grid) {
  const auto kept = [](std::size_t size) {
    std::vector<std::size_t> indices;
    for (std::size_t i = 0; i + 1 < size; i += size >= 2 * SplineAxis::order - 1 ? 2 : 1) {
      indices.push_back(i);
    }
    indices.push_back(size - 1);
    return indices;
  };
  const std::vector<std::size_t> columns = kept(grid.temperature.size());
  Grid thin;
  for (const std::size_t j : columns) {
    thin.temperature.push_back(grid.temperature[j]);
  }
  for (const std::size_t i : kept(grid.phi.size())) {
    thin.phi.push_back(grid.phi[i]);
    for (const std::size_t j : columns) {
      thin.values.push_back(grid.values[i * grid.temperature.size() + j]);
    }
  }
  return {thin.phi, thin.temperature, thin.values};
}

class TableModel final : public models::GuessedModel {
  Parameter<File> file{this, "file", "a table with the columns phi and T (GeV) and V (GeV⁴)"};
  std::unique_ptr<const Surface> surface;
  Domain known;

  /// The errors of a run cannot cover the table's, so a doubtful table gets a warning.
  void warn_if_rough(const Context& context, const Grid& grid) const {
    const Surface thin = thinned(grid);
    const double t = context.temperature();
    const double dt = 1e-3 * t;
    const auto curvature = [&](const Surface& v, double x) {
      return v(x, t + dt) - 2 * v(x, t) + v(x, t - dt);
    };
    const double from = std::clamp(outside->front(), grid.phi.front(), grid.phi.back());
    const double to = std::clamp(inside->front(), grid.phi.front(), grid.phi.back());
    double height = 0;
    double shift = 0;
    double doubt = 0;
    for (int i = 0; i <= 50; ++i) {
      const double x = std::lerp(from, to, i / 50.0);
      const double rise = (*surface)(x, t) - (*surface)(from, t);
      height = std::max(height, std::abs(rise));
      shift = std::max(shift, std::abs(thin(x, t) - thin(from, t) - rise));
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
    if (names->size() != 1) {
      throw names.error("a table holds one field");
    }
    Grid grid;
    try {
      grid = read_grid(file->path, names->front(), context);
    } catch (const InputError& error) {
      throw file.error(error.what());
    }
    const double t = context.temperature();
    known.temperature = {grid.temperature.front(), grid.temperature.back()};
    if (t <= known.temperature.min || t >= known.temperature.max) {
      throw file.error(file->path + ": the table has T from " + rounded(known.temperature.min) +
                       " to " + rounded(known.temperature.max) +
                       " GeV, but needs a range on both " + "sides of the plasma's " + rounded(t) +
                       " GeV: usually " + rounded(0.9 * t, 3) + " to " + rounded(1.3 * t, 3) +
                       " is enough");
    }
    // A symmetric phase lies on the edge of a table that starts at zero, and a minimum shows only
    // from both sides.
    const List& phi = grid.phi;
    const double margin = (phi.back() - phi.front()) / 100;
    known.fields = {
        {phi.front() == 0 ? -margin : phi.front(), phi.back() == 0 ? margin : phi.back()}};
    surface = std::make_unique<Surface>(grid.phi, grid.temperature, grid.values);
    warn_if_rough(context, grid);
  }

  Domain domain() const override { return known; }
  double potential(std::span<const double> fields, double temperature) const override {
    return (*surface)(fields[0], temperature);
  }
};

}  // namespace

WALLFLOW_PLUGIN(TableModel, .name = "table",
                .summary = "A model of one field, whose potential is a file of φ, T and V",
                .formula = "a quintic spline through the grid")
