// The keys of [report] and [delta_f.LABEL].
#pragma once

#include <array>
#include <string>
#include <vector>

#include "setup/plan.hpp"

namespace wallflow::framework {

/// One [delta_f.LABEL] table.
struct Slice {
  struct Coordinate {
    std::vector<double> values;
    bool runs = false;  ///< given as a range, and so an axis of the figure
  };

  std::string label;
  std::array<Coordinate, 3> coordinates;  ///< z in wall widths, then p⊥ and p_z in T
  std::vector<double> velocities;         ///< among those solved; NaN where a model sets the wall
  std::vector<std::string> strategies;
  std::vector<std::string> species;  ///< empty for all
  bool parity = false;
};

struct FigureOptions {
  std::string reference;           ///< the strategy that deviations are measured from
  std::vector<double> velocities;  ///< at which F(z) is drawn; empty for an even spread
  std::vector<Slice> slices;
};

/// Reads [report] and [delta_f] from a case's `root`, and records them there.
FigureOptions read_figure_options(Section& root, const Subjects& subjects,
                                  std::vector<std::string>& warnings);

/// What the report needs of the options, to be kept among `CaseResult::samples`.
Sample report_settings(const FigureOptions& options);

}  // namespace wallflow::framework
