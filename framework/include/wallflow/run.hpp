// wallflow as a library: run a recipe, or read a result folder. Link to wallflow::framework.
// Later releases may add members to these structs, but only at their ends.
#pragma once

#include <map>
#include <string>
#include <vector>

#include "wallflow/errors.hpp"
#include "wallflow/values.hpp"

namespace wallflow {

struct RunOptions {
  std::vector<std::string> set = {};  ///< overrides, each "KEY=VALUE"
  std::string out = {};               ///< the result folder; empty to write nothing
  int threads = 0;                    ///< 0 for all cores
  std::string stage =
      {};  ///< a command such as "velocity"; empty for the one that suits the recipe
};

/// One row of friction.tsv, with its F(z).
struct FrictionRow {
  std::string case_label;
  std::string strategy;
  std::string species;  ///< or "total"
  double velocity = 0;
  Estimate friction;            ///< in T⁴; NaN unless `status` is "ok"
  std::string status;           ///< "ok", or the failure's name
  std::string message;          ///< the failure's cause
  std::vector<double> z;        ///< in 1/T
  std::vector<double> density;  ///< F(z), in T⁵
};

/// One row of velocity.tsv.
struct VelocityRow {
  std::string case_label;
  std::string strategy;
  std::string outcome;  ///< or the failure's name
  std::string message;
  Estimate v_w;
  std::vector<double> widths = {}, centres = {};  ///< of each field, in 1/T
  std::map<std::string, double> numbers = {};     ///< the other columns, by name
};

/// One column of a .tsv file. It has a number for each row, or else a text.
struct ResultColumn {
  std::string name;
  std::string unit;
  std::string help;
  std::vector<double> numbers = {};
  std::vector<std::string> texts = {};
};

struct RunResults {
  std::string title;
  std::string recipe;  ///< TOML, with every default filled in
  bool ok = false;     ///< whether every point succeeded
  std::vector<std::string> warnings;
  std::vector<FrictionRow> frictions;
  std::vector<VelocityRow> velocities;  ///< if the recipe has a model
  /// Every stored table of any stage, by the name of its .tsv file without the ending.
  std::map<std::string, std::vector<ResultColumn>> tables = {};
};

/// Throws InputError for a wrong recipe, and Failure if the folder cannot be written. A point that
/// fails throws nothing: its rows say so.
WALLFLOW_API RunResults run_recipe(const std::string& file, const RunOptions& options = {});

/// Throws InputError if the folder holds no results, or damaged or newer ones.
WALLFLOW_API RunResults load_results(const std::string& folder);

}  // namespace wallflow
