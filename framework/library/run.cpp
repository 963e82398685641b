// The public face of the framework.
#include "wallflow/run.hpp"

#include <algorithm>
#include <optional>

#include "library/solve.hpp"
#include "results/layout.hpp"

namespace wallflow {
namespace {

using namespace framework;

void add_rows(const Point& point, const std::vector<double>& z, std::vector<FrictionRow>& rows) {
  const auto add = [&](const SpeciesResult& species) {
    rows.push_back({point.case_label, point.strategy, species.label, point.velocity,
                    species.friction, point.status, point.message, z, species.density});
  };
  std::ranges::for_each(point.species, add);
  add(point.all_species(z.size()));
}

RunResults publish(const Results& results) {
  RunResults published{.title = results.title,
                       .recipe = results.recipe,
                       .ok = results.ok(),
                       .warnings = results.warnings};
  for (const CaseResult& one : results.cases) {
    for (const Point& point : results.points) {
      if (point.case_label == one.label) {
        add_rows(point, one.z, published.frictions);
      }
    }
  }
  for (const WallResult& wall : results.walls) {
    VelocityRow row{
        wall.case_label, wall.strategy, wall.outcome, wall.message, {wall.v_w, wall.error}};
    for (const WallNumber& number : wall_numbers) {
      row.numbers[number.name] = wall.*number.member;
    }
    for (const FieldResult& field : wall.fields) {
      row.widths.push_back(field.width);
      row.centres.push_back(field.centre);
    }
    published.velocities.push_back(std::move(row));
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
  with_threads(options.threads, [&] {
    const Plan plan = make_plan(recipe);
    results = solve_plan(plan, plan.has_model() ? Goal::velocity : Goal::friction,
                         options.out.empty() ? std::nullopt : std::optional(options.out));
  });
  return publish(results);
}

RunResults load_results(const std::string& folder) { return publish(read_results(folder)); }

}  // namespace wallflow
