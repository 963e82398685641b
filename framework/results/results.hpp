// What a run found, as plain data: all that the tables, the comparison and the report need.
// results/layout.cpp names each member in results.h5; one that it leaves out is not stored.
#pragma once

#include <array>
#include <cstddef>
#include <limits>
#include <map>
#include <string>
#include <vector>

#include "results/format.hpp"
#include "wallflow/plugin.hpp"
#include "wallflow/strategy.hpp"
#include "wallflow/values.hpp"

namespace wallflow::framework {

inline constexpr double not_a_number = std::numeric_limits<double>::quiet_NaN();

/// A named array, such as a slice or a map of δf.
struct Array {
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
  std::vector<Array> arrays;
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
  /// The sum over species, labelled "total", with F(z) at that many z.
  [[nodiscard]] SpeciesResult all_species(std::size_t positions) const;
};

struct MassProfile {
  std::string label;
  std::vector<double> mass2;  ///< in T², at `CaseResult::z`
};

/// One table of the recipe that names a plugin.
struct PluginRecord {
  std::string kind;
  std::string label;
  std::string name;
  std::string file;
  std::map<std::string, double> numbers;     ///< its parameters that are single numbers
  std::map<std::string, std::string> words;  ///< and the others, as text
  std::map<std::string, double> roles;       ///< its "tolerance" and "order", whatever their keys
};

/// What all points of one case share.
struct CaseResult {
  std::string label;                  ///< "default" where the recipe has no cases
  double temperature = 0;             ///< in GeV
  double width = 1;                   ///< the wall's L, in 1/T
  std::vector<double> z;              ///< ascending, in 1/T
  std::vector<MassProfile> masses;    ///< of the perturbed species, in the recipe's order
  std::vector<PluginRecord> plugins;  ///< in the recipe's order within each kind
  std::vector<Sample> samples;        ///< what depends on no strategy

  [[nodiscard]] std::vector<double> z_in_widths() const;
};

/// One field of a model. Width and centre, in 1/T, are NaN if it is the same in both phases.
struct FieldResult {
  std::string name;
  double outside = not_a_number;  ///< in GeV, at T₊; at T_n where there is no steady wall
  double inside = not_a_number;   ///< and at T₋
  double width = not_a_number;
  double centre = not_a_number;
};

struct PressureZero {
  double v_w = 0;
  double error = 0;
  bool stable = false;
  std::string regime;
};

/// The wall of one case under one strategy. A failed search has NaN for every number.
/// docs/velocity.md defines them.
struct WallResult {
  std::string case_label;
  std::string strategy;
  std::string outcome;  ///< or the failure's name
  bool failed = false;
  std::string message;

  double v_w = not_a_number, error = not_a_number;
  double v_lte = not_a_number, v_jouguet = not_a_number;
  double t_plus = not_a_number, t_minus = not_a_number;
  double v_plus = not_a_number, v_minus = not_a_number;
  double tanh_residual = not_a_number, tanh_shift = not_a_number;
  double alpha_trace = not_a_number, alpha_pseudotrace = not_a_number, alpha_latent = not_a_number;
  double sound2_outside = not_a_number, sound2_inside = not_a_number;
  double kappa = not_a_number;
  double driving_pressure = not_a_number, limiting_friction = not_a_number;

  std::vector<FieldResult> fields;
  std::vector<PressureZero> zeros;  ///< ascending
  std::vector<Sample> samples;      ///< of the kinds "pressure", "wall" and "flow"
  int solves = 0;                   ///< of the Boltzmann equation
  double seconds = 0;
};

/// A number of a WallResult, under the name that every file gives it.
struct WallNumber {
  const char* name;
  double WallResult::*member;
  const char* unit = "";
};

/// In the order of velocity.tsv, which has the widths and centres after the first six.
inline constexpr std::size_t leading_wall_numbers = 6;
inline constexpr std::array<WallNumber, 18> wall_numbers = {{
    {"v_w", &WallResult::v_w},
    {"error", &WallResult::error},
    {"v_lte", &WallResult::v_lte},
    {"v_jouguet", &WallResult::v_jouguet},
    {"T_plus", &WallResult::t_plus, "GeV"},
    {"T_minus", &WallResult::t_minus, "GeV"},
    {"v_plus", &WallResult::v_plus},
    {"v_minus", &WallResult::v_minus},
    {"tanh_residual", &WallResult::tanh_residual},
    {"alpha_trace", &WallResult::alpha_trace},
    {"alpha_pseudotrace", &WallResult::alpha_pseudotrace},
    {"alpha_latent", &WallResult::alpha_latent},
    {"cs2_outside", &WallResult::sound2_outside},
    {"cs2_inside", &WallResult::sound2_inside},
    {"kappa", &WallResult::kappa},
    {"driving_pressure", &WallResult::driving_pressure, "T^4"},
    {"limiting_friction", &WallResult::limiting_friction, "T^4"},
    {"tanh_shift", &WallResult::tanh_shift},
}};

struct Results {
  int format = results_format;
  std::string version;          ///< of the wallflow that solved
  std::string command = "run";  ///< or "velocity"
  std::string title;
  std::string recipe;  ///< TOML, with every default filled in
  std::vector<CaseResult> cases;
  std::vector<Point> points;  ///< by case, then strategy, then velocity, as the recipe lists them
  /// From `velocity`, by case and strategy. Each that is steady or has failed has a point too.
  std::vector<WallResult> walls;
  std::vector<std::string> warnings;
  std::vector<Reference> citations;
  int threads = 1;
  double seconds = 0;

  [[nodiscard]] bool ok() const;
  /// For messages: "case a, FS, v = 0.4".
  [[nodiscard]] std::string place_of(const Point& point) const;
  /// One line for each point that failed: where, its status and the cause.
  [[nodiscard]] std::vector<std::string> failures() const;
};

struct ScanSummary {
  std::size_t points = 0;  ///< of the shard, if it is one
  std::size_t failed = 0;
  double seconds = 0;                           ///< summed over the points
  std::map<std::string, std::size_t> outcomes;  ///< rows of scan.tsv, by status or outcome
  std::vector<std::string> errors, warnings;    ///< the first few, each with its point's line
};

}  // namespace wallflow::framework
