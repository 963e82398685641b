// A detector that observes for a number of years.
#pragma once

#include "wallflow/waves.hpp"

namespace wallflow::detectors {

class Mission : public Detector {
  Parameter<double> years{this, "years", "of data", {.fallback = 4, .range = positive}};

  double duration() const override { return years * 365.25 * 86400; }
};

}  // namespace wallflow::detectors
