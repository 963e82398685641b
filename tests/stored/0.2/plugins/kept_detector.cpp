#include <cmath>
#include <wallflow/waves.hpp>

namespace {

using namespace wallflow;

class Kept final : public Detector {
  Parameter<double> best{
      this, "best", "where the noise is least", {.fallback = 0.1, .range = positive, .unit = "Hz"}};

  // h²Ω_noise, against the frequency in Hz.
  double noise(double f) const override { return 1e-14 * (best / f + std::pow(f / best, 5) / 5); }
  Range band() const override { return {best / 100, best * 100}; }
  double duration() const override { return 1e8; }  // seconds
};

}  // namespace

WALLFLOW_PLUGIN(Kept, .name = "kept_detector", .summary = "A detector with two power laws of noise")
