// What runs in the loop: the particles that the recipe lists, and the scalars of its tree
// potential.
#pragma once

#include <cstddef>
#include <span>
#include <string>
#include <vector>

#include "../common/loop.hpp"
#include "wallflow/internal/formula.hpp"

namespace wallflow::models {

using internal::Formula;

/// The fields and then T, in GeV: the variables of every formula here.
using Point = std::vector<double>;

/// One particle, or several that mix. Each matrix is listed row by row.
struct Family {
  std::string name;
  std::string key;  ///< of the recipe, for errors
  Spin spin = Spin::zero;
  double states = 0;  ///< of each eigenvalue
  std::size_t size = 1;
  std::vector<Formula> mass2 = {};
  std::vector<Formula> thermal_mass2 = {};  ///< empty if there is none
};

/// The families of `[model.particles]`. `trials` are the points at which they are checked.
std::vector<Family> read_families(const std::vector<Setting>& particles, internal::Scope& scope,
                                  std::span<const Point> trials, bool resummed);
/// The names of the particles in one entry of that table: its own, or NAME_1, … if it is a matrix.
std::vector<std::string> names_in(const Setting& particle);
std::vector<std::string> eigenstate_names(const std::string& name, std::size_t size);

/// A field that is one of the `components` real parts of a multiplet.
struct Multiplet {
  std::size_t field = 0;
  std::string name;
  double components = 1;
};

/// The fields' own family, and then each multiplet's Goldstone bosons, with the masses that a
/// potential gives them. `key` is the formula's, for errors.
std::vector<Family> scalars_of(const Formula& potential, const std::string& key,
                               std::span<const Multiplet> multiplets,
                               std::span<const Point> trials);
/// The leading term of the thermal potential that depends on the fields, over T².
Formula thermal_term(std::span<const Family> families);

/// Ascending. `matrix` is symmetric, with a row for each of `values`.
void eigenvalues(std::span<const double> matrix, std::span<double> values);
std::vector<double> masses_at(const Family& family, const Point& point);

}  // namespace wallflow::models
