#include "setup/problem.hpp"

#include <algorithm>
#include <array>
#include <cmath>
#include <tuple>

#include "base/guard.hpp"
#include "base/limits.hpp"
#include "base/strings.hpp"

namespace wallflow::framework {
namespace {

/// The fields and then the temperature, at one z.
using State = std::array<Sloped, limits::fields + 1>;

class BadMass : public PluginFailure {
 public:
  BadMass(const PreparedSpecies& species, double value, double z, const std::string& fields)
      : PluginFailure(std::isfinite(value) ? "negative_mass2" : "not_finite",
                      "m² of '" + printable(species.label) + "' " +
                          (std::isfinite(value) ? "is negative, " + rounded(value, 4) + " GeV²,"
                                                : "or its slope is not finite") +
                          " at z = " + rounded(z, 5) + "/T, where " + fields),
        where(species.where) {}
  std::string where;
};

/// The wall, and how much each field and the temperature change across it.
struct Background {
  Wall wall;
  std::vector<std::string> names;
  double unit = 1;
  std::vector<double> scales = {};

  [[nodiscard]] std::size_t count() const { return wall.fields.size(); }

  void read(double z, State& state) const {
    for (std::size_t i = 0; i < count(); ++i) {
      state[i] = wall.fields[i](z);
    }
    state[count()] = wall.flow ? wall.flow(z).temperature : Sloped{1, 0};
  }

  [[nodiscard]] std::string describe(const State& state) const {
    std::vector<std::string> parts;
    for (std::size_t i = 0; i < count(); ++i) {
      parts.push_back(names[i] + " = " + rounded(state[i].value * unit, 5) + " GeV");
    }
    return join(parts, ", ");
  }
};

struct Mass {
  PreparedSpecies species;
  std::shared_ptr<const Background> background;
  double noise = 0;  ///< how far below zero rounding may take m²

  /// With every field moved along its slope, as over a distance `step` in z.
  [[nodiscard]] double moved(const State& state, double step) const {
    std::array<double, limits::fields + 1> values;
    const std::size_t count = background->count();
    for (std::size_t i = 0; i <= count; ++i) {
      values[i] = state[i].value + step * state[i].slope;
    }
    return mass2_at(species, {values.data(), count}, values[count], background->unit);
  }

  /// The chain rule, as one difference along the fields' slopes. The step is a fixed fraction of
  /// their own change, so it has no dimension and keeps its accuracy in the wall's tails.
  [[nodiscard]] double slope(const State& state, double value) const {
    double rate = 0;
    for (std::size_t i = 0; i <= background->count(); ++i) {
      rate = std::max(rate, std::abs(state[i].slope) / background->scales[i]);
    }
    if (rate < 1e-200) {
      return 0;
    }
    const double step = 1e-5 / rate;
    const double ahead = moved(state, step);
    const double behind = moved(state, -step);
    if (std::isfinite(ahead) && std::isfinite(behind)) {
      return (ahead - behind) / (2 * step);
    }
    // A formula such as φ^1.5 ends where its field does.
    const double side = std::isfinite(ahead) ? step : -step;
    return (4 * moved(state, side) - moved(state, 2 * side) - 3 * value) / (2 * side);
  }

  [[noreturn]] void refuse(const State& state, double value, double z) const {
    const double unit = background->unit;
    throw BadMass(species, value * unit * unit, z, background->describe(state));
  }

  Sloped operator()(double z) const {
    State state;
    background->read(z, state);
    const double value = moved(state, 0);
    if (!std::isfinite(value) || value < -noise) {
      refuse(state, value, z);
    }
    const double derivative = slope(state, value);
    if (!std::isfinite(derivative)) {
      refuse(state, derivative, z);
    }
    return {std::max(value, 0.0), derivative};
  }

  /// Sets `noise`, and refuses m² where it is lowest.
  void check(const std::vector<double>& grid) {
    State state;
    double lowest = 0;
    double lowest_z = 0;
    for (const double z : grid) {
      background->read(z, state);
      const double value = moved(state, 0);
      if (!std::isfinite(value)) {
        refuse(state, value, z);
      }
      noise = std::max(noise, 1e-12 * value);
      if (value < lowest) {
        lowest = value;
        lowest_z = z;
      }
    }
    if (lowest < -noise) {
      background->read(lowest_z, state);
      refuse(state, lowest, lowest_z);
    }
  }
};

std::vector<double> scales_of(const Wall& wall) {
  std::vector<double> scales;
  for (const auto& field : wall.fields) {
    double low = field(wall.grid.front()).value;
    double high = low;
    for (const double z : wall.grid) {
      const double value = field(z).value;
      low = std::min(low, value);
      high = std::max(high, value);
    }
    const double scale = std::max(high - low, 1e-3 * std::max(std::abs(low), std::abs(high)));
    scales.push_back(scale > 0 ? scale : 1);
  }
  scales.push_back(1);
  return scales;
}

/// `probes` are the z at which the masses are checked.
Problem assemble(const Case& one, Wall wall, const std::vector<double>& probes) {
  Problem problem{.fields = wall.fields,
                  .flow = wall.flow,
                  .grid = wall.grid,
                  .width = wall.width,
                  .collisions = one.collisions};
  std::vector<double> scales = scales_of(wall);
  const auto background = std::make_shared<const Background>(
      Background{std::move(wall), one.fields, one.temperature, std::move(scales)});
  for (const PreparedSpecies* species : solving_order(one)) {
    Mass mass{*species, background};
    mass.check(probes);
    (species->info.perturbed ? problem.species : problem.bath)
        .push_back({species->info, std::move(mass)});
  }
  return problem;
}

Wall wall_of(const Case& one) {
  const PreparedPlugin<Profile>& profile = one.wall;
  Wall wall{.grid = profile.plugin->grid(), .width = profile.plugin->width()};
  const auto out_of_order = [](double a, double b) { return !(a < b && std::isfinite(b - a)); };
  if (wall.grid.size() < 2 || !holds(positive, wall.width) ||
      std::adjacent_find(wall.grid.begin(), wall.grid.end(), out_of_order) != wall.grid.end()) {
    throw InputError(profile.who + " must give a width above 0 and a finite, ascending grid");
  }
  if (const double span = wall.grid.back() - wall.grid.front(); span > limits::wall_span) {
    throw InputError(profile.who + " spans " + rounded(span, 3) + "/T, and the limit is " +
                     shortest(limits::wall_span) + "/T");
  }
  for (std::size_t i = 0; i < one.fields.size(); ++i) {
    wall.fields.emplace_back([profile, i, unit = one.temperature, name = one.fields[i]](double z) {
      const Sloped field = guarded(profile.who, [&] { return profile.plugin->field(i, z); });
      if (!std::isfinite(field.value + field.slope)) {
        throw InputError(profile.who + " gives a value or slope of " + name +
                         " that is not finite at z = " + rounded(z, 5) + "/T");
      }
      return Sloped{field.value / unit, field.slope / unit};
    });
  }
  return wall;
}

}  // namespace

Problem make_problem(const Case& one, Wall wall) {
  const std::vector<double> probes = wall.grid;
  return assemble(one, std::move(wall), probes);
}

Problem problem_on_profile(const Case& one) {
  Wall wall = wall_of(one);
  const int parts = wall.grid.size() < 5000 ? 4 : 1;
  std::vector<double> probes = {wall.grid.front()};
  for (std::size_t n = 1; n < wall.grid.size(); ++n) {
    for (int part = 1; part <= parts; ++part) {
      probes.push_back(std::lerp(wall.grid[n - 1], wall.grid[n], 1.0 * part / parts));
    }
  }
  try {
    return assemble(one, std::move(wall), probes);
  } catch (const BadMass& bad) {
    throw RecipeError(bad.where, bad.what());
  }
}

Problem problem_at(const Case& one, double velocity) {
  Problem problem = one.problem;
  problem.flow = [velocity](double /*z*/) { return Flow{.velocity = {velocity, 0}}; };
  return problem;
}

std::vector<const PreparedSpecies*> solving_order(const Case& one) {
  std::vector<const PreparedSpecies*> order;
  order.reserve(one.species.size());
  for (const PreparedSpecies& species : one.species) {
    order.push_back(&species);
  }
  std::sort(order.begin(), order.end(), [](const PreparedSpecies* a, const PreparedSpecies* b) {
    return std::tie(b->info.perturbed, a->label) < std::tie(a->info.perturbed, b->label);
  });
  return order;
}

std::vector<std::size_t> output_order(const Case& one) {
  const std::vector<const PreparedSpecies*> order = solving_order(one);
  std::vector<std::size_t> places;
  for (const PreparedSpecies& species : one.species) {
    if (species.info.perturbed) {
      places.push_back(std::find(order.begin(), order.end(), &species) - order.begin());
    }
  }
  return places;
}

double mass2_at(const PreparedSpecies& species, std::span<const double> fields, double temperature,
                double unit) {
  std::array<double, limits::fields> in_gev;
  std::transform(fields.begin(), fields.end(), in_gev.begin(), [&](double x) { return x * unit; });
  return guarded(species.who, [&] {
    return species.plugin->mass2({in_gev.data(), fields.size()}, temperature * unit) / unit / unit;
  });
}

}  // namespace wallflow::framework
