// The figures of `wallflow velocity`.
#pragma once

#include <string>
#include <vector>

#include "data/table.hpp"
#include "report/figure.hpp"

namespace wallflow::framework {

/// The walls of one case, by strategy.
struct Group {
  std::string title;  ///< empty where the recipe has no cases
  std::vector<const Row*> walls;
};

Figure pressure_figure(const std::vector<Group>& groups);
/// The fields, T and v; the drag; and the path through the fields.
std::vector<Figure> wall_figures(const std::vector<Group>& groups);
Figure flow_figure(const std::vector<Group>& groups);

}  // namespace wallflow::framework
