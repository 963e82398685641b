// What a stage found, as plain data: all that the files, the comparison and the report need.
#pragma once

#include <map>
#include <string>
#include <vector>

#include "data/format.hpp"
#include "data/table.hpp"
#include "wallflow/plugin.hpp"

namespace wallflow::framework {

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

struct Results {
  int format = results_format;
  std::string version;  ///< of the wallflow that solved
  std::string command;  ///< its stage's
  std::string title;
  std::string recipe;  ///< TOML, with every default filled in
  std::vector<CaseResult> cases;
  std::vector<Table> tables;  ///< those that are stored. The first has a row for each job
  std::vector<std::string> warnings;
  std::vector<Reference> citations;
  int threads = 1;
  double seconds = 0;

  [[nodiscard]] const Table& table(const Schema& schema) const;

  [[nodiscard]] bool ok() const { return failures().empty(); }
  /// Of a row of the first table, for messages: "case a, FS, v = 0.4".
  [[nodiscard]] std::string place_of(const Row& row) const;
  /// One line for each job that failed: where, its status and the cause.
  [[nodiscard]] std::vector<std::string> failures() const;
};

/// Results, or one table of them, under the name of their folder.
template <class T>
struct Named {
  std::string name;
  T content;
};

/// Flattened.
std::vector<Named<Table>> first_tables(const std::vector<Named<Results>>& runs);

}  // namespace wallflow::framework
