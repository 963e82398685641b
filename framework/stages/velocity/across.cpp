#include "stages/velocity/across.hpp"

#include <algorithm>
#include <cmath>

#include "base/guard.hpp"
#include "base/strings.hpp"
#include "physics/wall/path.hpp"

namespace wallflow::framework {
namespace {

using namespace physics;

/// On the shape's own points, and beyond them on those of δf, whose tails are longer.
Sample wall_profiles(const Case& one, const SteadyWall& steady) {
  Numbers z = steady.shape->points().z;
  const double from = z.front() - steady.problem.width / 2;
  const double to = z.back() + steady.problem.width / 2;
  std::ranges::copy_if(steady.problem.grid, std::back_inserter(z),
                       [&](double x) { return x < from || x > to; });
  std::ranges::sort(z);

  const std::size_t count = one.fields.size();
  const double unit = one.temperature;
  const auto [least, most] = std::ranges::minmax(steady.shape->points().curvature);
  const auto wall = steady.equations.with_settled_tails(
      points_at(*steady.shape, count, z),
      caveat_of(one).empty() ? 1e-3 * std::max(most, -least) : HUGE_VAL);
  Sample sample{
      .kind = "wall",
      .arrays = {{"z", "1/T", {}, z},
                 column("T", "GeV", wall.plasma, [&](const Local& here) { return here.t * unit; }),
                 column("v", "", wall.plasma, &Local::v)}};
  const auto add = [&](const std::string& name, const std::string& units, const Numbers& values,
                       double factor) {
    for (std::size_t i = 0; i < count; ++i) {
      Array& array = sample.arrays.emplace_back(Array{numbered(name, i), units, {}, {}});
      for (std::size_t n = i; n < values.size(); n += count) {
        array.values.push_back(values[n] * factor);
      }
    }
  };
  add("field", "GeV", wall.points.value, unit);
  add("drag", "GeV^3", wall.drag, std::pow(unit, 3));
  return sample;
}

/// V around the wall's path, at the temperature between its ends.
Sample potential_around(const Case& one, const SteadyWall& steady) {
  const Junction& junction = steady.equations.junction();
  const double t = (junction.t_plus + junction.t_minus) / 2;
  const double unit = one.temperature;
  const Plane plane = plane_around(steady.equations.potential(), steady.shape->points(), t);
  const auto in_gev = [&](double x) { return x * unit; };
  return {.kind = "potential",
          .numbers = {{"T", t * unit},
                      {"x_field", plane.x_field + 1},
                      {"y_field", plane.y_field + 1},
                      {"barrier", plane.barrier}},
          .arrays = {column("x", "GeV", plane.x, in_gev),
                     column("y", "GeV", plane.y, in_gev),
                     {"V", "T^4", {plane.x.size(), plane.y.size()}, plane.heights}}};
}

/// With no friction the true wall has v_lte. With friction, nothing short of solving for it tells.
void describe_ansatz(const std::string& caveat, const SteadyWall& steady, Attempt& attempt) {
  Row& wall = attempt.row;
  const std::string lead = "the wall's shape is an ansatz, which the error on v_w leaves out: ";
  if (!steady.equations.extra().empty() || !(col::wall.v_lte(wall) < 1)) {
    attempt.warnings.push_back(lead + "that can move v_w by 0.01 or more. " + caveat);
    return;
  }
  const double shift = col::wall.tanh_shift(wall) = col::wall.v_lte(wall) - col::wall.v_w(wall);
  if (std::abs(shift) >
      std::max(std::min(promised_error, col::wall.v_w(wall) / 20), col::wall.error(wall))) {
    attempt.warnings.push_back(lead + "its true shape would change v_w by " + rounded(shift, 2) +
                               ". " + caveat);
  }
}

}  // namespace

std::string caveat_of(const Case& one) {
  return guarded(one.shape.who, [&] { return one.shape.plugin->caveat(); });
}

void describe_shape(const Case& one, const SteadyWall& steady, Detail detail, Attempt& attempt) {
  Row& wall = attempt.row;
  const WallEquations& equations = steady.equations;
  if (const std::string caveat = caveat_of(one); !caveat.empty()) {
    describe_ansatz(caveat, steady, attempt);
  }
  col::wall.tanh_residual(wall) = steady.balance.residual;

  Rows& fields = col::wall.fields(wall);
  double origin = not_a_number;
  double thinnest = HUGE_VAL;
  for (std::size_t i = 0; i < fields.size(); ++i) {
    col::field.outside(fields[i]) = equations.outside()[i] * one.temperature;
    col::field.inside(fields[i]) = equations.inside()[i] * one.temperature;
    if (equations.changes(i)) {
      const auto [width, centre] =
          nearest_tanh(steady.shape->points(), i, equations.outside()[i], equations.inside()[i]);
      origin = std::isnan(origin) ? centre : origin;
      col::field.width(fields[i]) = width;
      col::field.centre(fields[i]) = centre - origin;
      thinnest = std::min(thinnest, width);
    }
  }
  // The same limit as for a given wall.
  if (!equations.extra().empty() && thinnest < 1) {
    attempt.warnings.push_back(
        "the wall is only " + rounded(thinnest, 2) +
        "/T wide, and the Boltzmann equation needs L·T ≫ 1: take this speed as an estimate");
  }
  if (detail == Detail::all) {
    wall.samples.push_back(wall_profiles(one, steady));
    wall.samples.back().numbers["first_centre"] = origin;
    if (fields.size() > 1) {
      wall.samples.push_back(potential_around(one, steady));
    }
  }
}

Rows walls_across(const Results& results) {
  using col::across;
  Rows rows;
  for (const Row& wall : results.table(col::wall).rows) {
    if (const Sample* sample = find_sample(wall.samples, "wall")) {
      Row& row = rows.emplace_back(across.row());
      across.case_label(row) = col::wall.case_label(wall);
      across.strategy(row) = col::wall.strategy(wall);
      across.z(row) = array_of(*sample, "z");
      across.t(row) = array_of(*sample, "T");
      across.v(row) = array_of(*sample, "v");
      for (std::size_t i = 0; i < col::wall.fields(wall).size(); ++i) {
        across.fields(row).push_back({{array_of(*sample, numbered("field", i))}});
        across.drags(row).push_back({{array_of(*sample, numbered("drag", i))}});
      }
    }
  }
  return rows;
}

}  // namespace wallflow::framework
