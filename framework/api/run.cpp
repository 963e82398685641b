// The public face of the framework.
#include "wallflow/run.hpp"

#include <algorithm>
#include <optional>

#include "pipeline/solve.hpp"
#include "stages/friction/columns.hpp"
#include "stages/velocity/columns.hpp"

namespace wallflow {
namespace {

using namespace framework;

std::vector<ResultColumn> columns_of(const Table& flat) {
  std::vector<ResultColumn> columns;
  for (const Column& declared : flat.schema.columns) {
    ResultColumn& column =
        columns.emplace_back(ResultColumn{declared.name, declared.unit, declared.help});
    for (const Row& row : flat.rows) {
      const Cell& cell = row.cells[columns.size() - 1];
      std::holds_alternative<std::string>(cell) ? column.texts.push_back(text_of(cell, 0))
                                                : column.numbers.push_back(number_of(cell));
    }
  }
  return columns;
}

std::vector<FrictionRow> frictions_of(const Results& results) {
  using col::point, col::profile;
  const Rows profiles = profiles_of(results);
  std::vector<FrictionRow> rows;
  for (const Row& one : results.table(point).rows) {
    const auto add = [&](const Estimate& friction) {
      const Row& own = profiles[rows.size()];
      rows.push_back({point.case_label(one), point.strategy(one), profile.species(own),
                      point.v(one), friction, point.status(one), point.message(one), profile.z(own),
                      profile.density(own)});
    };
    for (const Row& species : point.species(one)) {
      add({col::species.friction(species), col::species.error(species)});
    }
    add({point.friction(one), point.error(one)});
  }
  return rows;
}

VelocityRow velocity_of(const Row& one) {
  using col::wall;
  VelocityRow row{wall.case_label(one),
                  wall.strategy(one),
                  wall.outcome(one),
                  wall.message(one),
                  {wall.v_w(one), wall.error(one)}};
  for (std::size_t i = 0; i < one.cells.size(); ++i) {
    if (wall.columns[i].reach == Reach::tsv && std::holds_alternative<double>(one.cells[i])) {
      row.numbers[wall.columns[i].name] = number_of(one.cells[i]);
    }
  }
  std::ranges::transform(wall.fields(one), std::back_inserter(row.widths), col::field.width);
  std::ranges::transform(wall.fields(one), std::back_inserter(row.centres), col::field.centre);
  return row;
}

RunResults publish(const Results& results) {
  RunResults published{.title = results.title,
                       .recipe = results.recipe,
                       .ok = results.ok(),
                       .warnings = results.warnings};
  for (const Table& table : results.tables) {
    published.tables[table.schema.file] = columns_of(flattened(table));
    if (table.schema.name == col::point.name) {
      published.frictions = frictions_of(results);
    } else if (table.schema.name == col::wall.name) {
      std::ranges::transform(table.rows, std::back_inserter(published.velocities), velocity_of);
    }
  }
  return published;
}

}  // namespace

RunResults run_recipe(const std::string& file, const RunOptions& options) {
  Recipe recipe = read_recipe(file);
  for (const std::string& assignment : options.set) {
    recipe.set(assignment);
  }
  Results results;
  recipe.command = options.stage;
  with_threads(options.threads, [&] {
    results = solve_plan(make_plan(recipe),
                         options.out.empty() ? std::nullopt : std::optional(options.out));
  });
  return publish(results);
}

RunResults load_results(const std::string& folder) { return publish(read_results(folder)); }

}  // namespace wallflow
