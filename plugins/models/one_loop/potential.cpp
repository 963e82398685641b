#include "potential.hpp"

#include <algorithm>
#include <cmath>

namespace wallflow::models {

OneLoopPotential::OneLoopPotential(const Formula& tree, std::span<const Family> families, Loop loop,
                                   const Formula& mu, std::vector<double> vacuum_masses)
    : loop_(loop), vacuum_masses_(std::move(vacuum_masses)) {
  std::vector<Formula> formulas = {tree, mu};
  std::size_t eigenvalue_count = 0;
  for (const Family& family : families) {
    eigenvalue_count += family.size;
    const bool dressed = loop.resummation != Resummation::none && !family.thermal_mass2.empty();
    parts_.push_back({family.spin, family.states, family.size, dressed});
    formulas.insert(formulas.end(), family.mass2.begin(), family.mass2.end());
    for (std::size_t i = 0; dressed && i < family.mass2.size(); ++i) {
      formulas.push_back(family.mass2[i] + family.thermal_mass2[i]);
    }
  }
  vacuum_masses_.resize(eigenvalue_count);
  formulas_ = internal::FormulaList(formulas);
  formula_count_ = formulas.size();
}

double OneLoopPotential::sum(std::span<const double> point, std::span<double> space) const {
  formulas_(point, space.first(formula_count_));
  const double mu = space[1];
  double total = space[0];
  const double* matrix = &space[2];
  const double* vacuum = vacuum_masses_.data();
  for (const Part& part : parts_) {
    const auto next_masses = [&](std::size_t offset) {
      const std::span<double> values = space.subspan(formula_count_ + offset, part.size);
      eigenvalues({matrix, part.size * part.size}, values);
      matrix += part.size * part.size;
      return values;
    };
    const std::span<const double> bare = next_masses(0);
    const std::span<const double> dressed = part.dressed ? next_masses(part.size) : bare;
    for (std::size_t k = 0; k < part.size; ++k) {
      total += part.states * loop_(part.spin, {bare[k], dressed[k], *vacuum++}, mu, point.back());
    }
  }
  return total;
}

double OneLoopPotential::operator()(std::span<const double> fields, double temperature) const {
  thread_local std::vector<double> memory;  // allocating would cost as much as a particle
  memory.resize(fields.size() + 1 + formula_count_ + 2 * vacuum_masses_.size());
  const std::span<double> point = std::span(memory).first(fields.size() + 1);
  const std::span<double> space = std::span(memory).subspan(point.size());
  std::ranges::copy(fields, point.begin());
  point.back() = temperature;
  const double value = sum(point, space);
  if (std::isfinite(value)) {
    return value;
  }
  // The derivatives of a tree such as φ⁴ ln φ² are 0/0 where the field is zero, or underflows.
  const double least = 1e-30 * temperature;
  std::ranges::replace_if(
      point, [&](double x) { return std::abs(x) < least; }, least);
  return sum(point, space);
}

}  // namespace wallflow::models
