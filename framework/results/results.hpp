// What a run found, as plain data: all that the tables, the comparison and the report need.
// results/layout.cpp names each member in results.h5; one that it leaves out is not stored.
#pragma once

#include <cstddef>
#include <limits>
#include <map>
#include <string>
#include <vector>

#include "wallflow/plugin.hpp"
#include "wallflow/strategy.hpp"
#include "wallflow/values.hpp"

namespace wallflow::framework {

/// Of result and scan folders. Raised only by a change that an older release would misread.
inline constexpr int results_format = 1;

inline constexpr double not_a_number = std::numeric_limits<double>::quiet_NaN();

/// A named array, such as a slice or a map of δf.
struct Dataset {
  std::string name;
  std::string unit;
  std::vector<std::size_t> shape;  ///< the last index runs fastest; empty for a plain list
  std::vector<double> values;
};

/// Arrays that belong together, and the numbers and words that say what they are.
struct Sample {
  std::string kind;
  std::map<std::string, double> numbers;
  std::map<std::string, std::string> words;
  std::vector<Dataset> arrays;
};

/// One perturbed species at one point.
struct SpeciesResult {
  std::string label;
  Estimate friction = {not_a_number, not_a_number};  ///< in T⁴
  std::vector<double> density;                       ///< F(z) in T⁵, at `CaseResult::z`
};

/// One case, strategy and velocity. A failed point has NaN for every number.
struct Point {
  std::string case_label;
  std::string strategy;
  double velocity = 0;
  std::string status = "ok";           ///< or the failure's name
  std::string message;                 ///< the failure's cause
  std::vector<SpeciesResult> species;  ///< in the recipe's order
  Estimate total = {not_a_number, not_a_number};
  Diagnostics diagnostics;
  double seconds = 0;
  std::vector<Sample> samples;  ///< of δf

  [[nodiscard]] bool ok() const { return status == "ok"; }
};

struct MassProfile {
  std::string label;
  std::vector<double> mass2;  ///< in T², at `CaseResult::z`
};

/// One table of the recipe that names a plugin.
struct PluginUse {
  std::string kind;
  std::string label;
  std::string name;
  std::string file;
  std::map<std::string, double> numbers;     ///< its parameters that are single numbers
  std::map<std::string, std::string> words;  ///< and the others, as text
};

/// What all points of one case share.
struct CaseResult {
  std::string label;                ///< "default" where the recipe has no cases
  double temperature = 0;           ///< in GeV
  double width = 1;                 ///< the wall's L, in 1/T
  std::vector<double> z;            ///< ascending, in 1/T; empty if a model sets the wall
  std::vector<MassProfile> masses;  ///< of the perturbed species, in the recipe's order
  std::vector<PluginUse> plugins;   ///< in the recipe's order within each kind
  std::vector<Sample> samples;      ///< what depends on no strategy, such as flow paths
};

struct Results {
  int format = results_format;
  std::string version;          ///< of the wallflow that solved
  std::string command = "run";  ///< or "velocity"
  std::string title;
  std::string recipe;  ///< TOML, with every default filled in
  std::vector<CaseResult> cases;
  std::vector<Point> points;  ///< by case, then strategy, then velocity, as the recipe lists them
  std::vector<std::string> warnings;
  std::vector<Reference> citations;
  int threads = 1;
  double seconds = 0;

  [[nodiscard]] bool ok() const {
    for (const Point& point : points) {
      if (!point.ok()) {
        return false;
      }
    }
    return true;
  }
};

}  // namespace wallflow::framework
