#include "stages/friction/sampling.hpp"

#include <algorithm>
#include <cmath>

#include "physics/wall/flow_paths.hpp"

namespace wallflow::framework {
namespace {

using List = std::vector<double>;
using Axes = std::array<List, 3>;  // z in 1/T, p⊥ and p_z

/// Where a line along z or p_z passes from one class of path to another.
List jumps(const Problem& problem, const Particle& particle, const Axes& line) {
  List mass2;
  for (const double z : problem.grid) {
    mass2.push_back(particle.mass2(z).value);
  }
  List found;
  for (const double k2 : physics::barriers(mass2)) {
    if (line[2].size() > 1) {
      const double p_z2 = k2 - particle.mass2(line[0][0]).value;
      if (p_z2 > 0) {
        found.insert(found.end(), {-std::sqrt(p_z2), std::sqrt(p_z2)});
      }
      continue;
    }
    const double level = k2 - line[2][0] * line[2][0];
    for (std::size_t n = 1; n < mass2.size() && found.size() < 16; ++n) {
      const bool rises = mass2[n] > level;
      if (rises != (mass2[n - 1] > level)) {
        double left = problem.grid[n - 1];
        double right = problem.grid[n];
        for (int step = 0; step < 30; ++step) {
          const double middle = (left + right) / 2;
          ((particle.mass2(middle).value > level) == rises ? right : left) = middle;
        }
        found.push_back(left);
      }
    }
  }
  return found;
}

/// Adds points that close in on each jump from both sides, so that it is drawn upright.
void sharpen(List& nodes, const List& jumps) {
  const double from = nodes.front();
  const double to = nodes.back();
  const double step = nodes[1] - nodes[0];
  for (const double jump : jumps) {
    for (const double steps : {-0.3, -0.05, -1e-3, 1e-3, 0.05, 0.3}) {
      if (const double node = jump + steps * step; node > from && node < to) {
        nodes.push_back(node);
      }
    }
  }
  std::ranges::sort(nodes);
  nodes.erase(std::unique(nodes.begin(), nodes.end()), nodes.end());
}

/// One grid for each panel: each held coordinate takes each of its values in turn.
std::vector<Axes> panels_of(const Slice& slice, double width, bool drawn) {
  Axes whole;
  std::ranges::transform(slice.coordinates, whole.begin(), &Slice::Coordinate::values);
  for (double& z : whole[0]) {
    z *= width;
  }
  std::vector<Axes> panels{whole};
  for (std::size_t axis = 0; drawn && axis < whole.size(); ++axis) {
    if (slice.coordinates[axis].runs) {
      continue;
    }
    std::vector<Axes> split;
    for (const Axes& panel : panels) {
      for (const double value : whole[axis]) {
        split.emplace_back(panel)[axis] = {value};
      }
    }
    panels = std::move(split);
  }
  return panels;
}

std::vector<Array> evaluate(const Solution& solution, std::size_t species, const Axes& grid,
                            bool parity) {
  const std::vector<std::size_t> shape{grid[0].size(), grid[1].size(), grid[2].size()};
  Array whole{"delta_f", "1", shape};
  Array even{"even", "1", shape};
  Array odd{"odd", "1", shape};
  for (const double z : grid[0]) {
    for (const double p_perp : grid[1]) {
      for (const double p_z : grid[2]) {
        const double value = whole.values.emplace_back(solution.delta_f(species, z, p_perp, p_z));
        if (parity) {
          const double mirrored = solution.delta_f(species, z, p_perp, -p_z);
          even.values.push_back((value + mirrored) / 2);
          odd.values.push_back((value - mirrored) / 2);
        }
      }
    }
  }
  std::vector<Array> arrays{{"z", "1/T", {}, grid[0]},
                            {"p_perp", "T", {}, grid[1]},
                            {"p_z", "T", {}, grid[2]},
                            std::move(whole)};
  if (parity) {
    arrays.insert(arrays.end(), {even, odd});
  }
  return arrays;
}

}  // namespace

std::vector<Sample> sample_point(const FigureOptions& options, const Problem& problem,
                                 const Solution& solution, const Row& point) {
  std::vector<Sample> samples;
  for (const Slice& slice : options.slices) {
    const auto is_here = [&](double v) { return std::isnan(v) || v == col::point.v(point); };
    if (std::ranges::none_of(slice.velocities, is_here) ||
        std::ranges::count(slice.strategies, col::point.strategy(point)) == 0) {
      continue;
    }
    const auto axes = std::ranges::count_if(slice.coordinates, &Slice::Coordinate::runs);
    const std::string layout = axes == 1 ? "line" : (axes == 2 ? "map" : "grid");
    for (const Row& species : col::point.species(point)) {
      const std::string& label = col::species.label(species);
      if (!slice.species.empty() && std::ranges::count(slice.species, label) == 0) {
        continue;
      }
      const auto particle = std::ranges::find(problem.species, label, &Particle::label);
      const auto index = static_cast<std::size_t>(particle - problem.species.begin());
      for (Axes& grid : panels_of(slice, problem.width, layout != "grid")) {
        if (layout == "line" && !slice.coordinates[1].runs) {
          sharpen(grid[slice.coordinates[0].runs ? 0 : 2], jumps(problem, *particle, grid));
        }
        samples.push_back(
            {.kind = "delta_f",
             .numbers = {{"width", problem.width}},
             .words = {{"label", slice.label}, {"species", label}, {"layout", layout}},
             .arrays = evaluate(solution, index, grid, slice.parity)});
      }
    }
  }
  return samples;
}

}  // namespace wallflow::framework
