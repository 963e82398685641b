#include "run/sampling.hpp"

namespace wallflow::framework {

FigureOptions read_figure_options(Section& root) {
  root.child("figures").finish();
  return {};
}

std::vector<Sample> sample_point(const FigureOptions& /*options*/, const Problem& /*problem*/,
                                 const Solution& /*solution*/, double /*velocity*/) {
  return {};
}

std::vector<Sample> sample_case(const FigureOptions& /*options*/, const Problem& /*problem*/) {
  return {};
}

}  // namespace wallflow::framework
