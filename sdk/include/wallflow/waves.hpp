// Plugins for gravitational waves: their sources and their detectors. Frequencies are in Hz, and
// spectra are h²Ω, both today.
#pragma once

#include <functional>

#include "wallflow/plugin.hpp"

namespace wallflow {

/// A transition that completes, at its percolation temperature.
struct Percolation {
  double v_w = 0;
  double sound_speed = 0;   ///< outside
  double alpha = 0;         ///< 4Δθ/3w
  double vacuum_share = 0;  ///< Δθ over the total energy: α/(1 + α) with no decoupled sector
  double beta_over_h = 0;
  double spacing = 0;   ///< HR of all bubbles that ever form, times max(v_w, c)/v_w
  double kinetic = 0;   ///< K: 0.6 of one bubble's kinetic energy over the total energy
  double shell = 0;     ///< Δ: the thickness in ξ of the plasma that moves, over max(v_w, c)
  double dilution = 0;  ///< F: h²Ω today over Ω then
  double hubble = 0;    ///< H₀: the Hubble rate then, redshifted to today, in Hz
};

class WALLFLOW_API WaveSource : public Plugin {
 public:
  static constexpr Kind kind{"spectrum", "[spectrum.LABEL]", 7, "transition"};
  ~WaveSource() override;

  /// h²Ω against f. It is read within a factor of 10¹⁰ of H₀/HR, and in each detector's band.
  [[nodiscard]] virtual std::function<double(double f)> spectrum(const Percolation& step) const = 0;
  /// Whether it serves a recipe that has no [spectrum].
  [[nodiscard]] virtual bool is_default() const { return false; }
};

/// snr² = duration × ∫ df (Ω/Ω_noise)², over the band.
class WALLFLOW_API Detector : public Plugin {
 public:
  static constexpr Kind kind{"detector", "[detector.LABEL]", 8, "transition"};
  ~Detector() override;

  /// h²Ω_noise, within the band.
  [[nodiscard]] virtual double noise(double f) const = 0;
  [[nodiscard]] virtual Range band() const = 0;
  /// In seconds.
  [[nodiscard]] virtual double duration() const = 0;
  /// Whether it serves a recipe that has no [detector].
  [[nodiscard]] virtual bool is_default() const { return false; }
};

}  // namespace wallflow
