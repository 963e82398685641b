#include "setup/masses.hpp"

#include <algorithm>
#include <cmath>

#include "base/guard.hpp"

namespace wallflow::framework {

FieldTrials field_trials(const Case& one) {
  FieldTrials trials;
  for (const double size : {0.31, 0.83, 2.3}) {
    std::vector<double>& fields = trials.emplace_back();
    for (std::size_t i = 0; i < one.fields.size(); ++i) {
      fields.push_back(one.temperature * size * (1 + 0.17 * static_cast<double>(i)));
    }
  }
  const std::vector<double>& grid = one.problem.grid;
  for (std::size_t n = 0; n < grid.size(); n += grid.size() / 8 + 1) {
    std::vector<double>& fields = trials.emplace_back();
    for (const auto& field : one.problem.fields) {
      fields.push_back(one.temperature * field(grid[n]).value);
    }
  }
  return trials;
}

std::vector<double> masses_at(const Species& species, const FieldTrials& trials,
                              double temperature) {
  std::vector<double> masses;
  for (const std::vector<double>& fields : trials) {
    try {
      masses.push_back(guarded("", [&] { return species.mass2(fields, temperature); }));
    } catch (const std::exception&) {
      masses.push_back(not_a_number);
    }
  }
  return masses;
}

bool same_masses(const std::vector<double>& a, const std::vector<double>& b) {
  return std::ranges::equal(a, b, [](double x, double y) {
    return x == y || std::abs(x - y) <= 1e-12 * std::abs(x) || (std::isnan(x) && std::isnan(y));
  });
}

const PreparedSpecies* reader_of(const Case& one, std::size_t field) {
  const FieldTrials trials = field_trials(one);
  FieldTrials moved = trials;
  for (std::vector<double>& fields : moved) {
    fields[field] += 0.4 * one.temperature;
  }
  for (const PreparedSpecies& species : one.species) {
    if (!same_masses(masses_at(*species.plugin, trials, one.temperature),
                     masses_at(*species.plugin, moved, one.temperature))) {
      return &species;
    }
  }
  return nullptr;
}

}  // namespace wallflow::framework
