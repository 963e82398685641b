#include "stages/friction/columns.hpp"

#include <algorithm>
#include <functional>

namespace wallflow::framework {
namespace {

const CaseResult* case_of(const Results& results, const Row& point) {
  const auto found =
      std::ranges::find(results.cases, col::point.case_label(point), &CaseResult::label);
  return found == results.cases.end() ? nullptr : &*found;
}

}  // namespace

Numbers total_density(const Row& point, std::size_t positions) {
  Numbers sum(positions);
  for (const Row& one : col::point.species(point)) {
    std::ranges::transform(sum, col::species.density(one), sum.begin(), std::plus());
  }
  return sum;
}

Rows profiles_of(const Results& results) {
  using col::point, col::profile;
  Rows rows;
  for (const Row& one : results.table(point).rows) {
    Row row = profile.row();
    profile.case_label(row) = point.case_label(one);
    profile.strategy(row) = point.strategy(one);
    profile.v(row) = point.v(one);
    profile.z(row) = case_of(results, one)->z;
    profile.status(row) = point.status(one);
    const auto add = [&](const std::string& label, const Numbers& density) {
      profile.species(row) = label;
      profile.density(row) = density;
      rows.push_back(row);
    };
    for (const Row& species : point.species(one)) {
      add(col::species.label(species), col::species.density(species));
    }
    add("total", total_density(one, profile.z(row).size()));
  }
  return rows;
}

bool points_fit_cases(const Results& results) {
  const auto masses_fit = [](const CaseResult& one) {
    return std::ranges::all_of(
        one.masses, [&](const MassProfile& mass) { return mass.mass2.size() == one.z.size(); });
  };
  const auto point_fits = [&](const Row& point) {
    const CaseResult* one = case_of(results, point);
    return one != nullptr &&
           std::ranges::all_of(col::point.species(point), [&](const Row& species) {
             return col::species.density(species).size() == one->z.size();
           });
  };
  return std::ranges::all_of(results.cases, masses_fit) &&
         std::ranges::all_of(results.table(col::point).rows, point_fits);
}

}  // namespace wallflow::framework
