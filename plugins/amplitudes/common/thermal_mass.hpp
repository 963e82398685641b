// The thermal masses that screen a leading-log amplitude's poles, as keys of its table.
#pragma once

#include <string>
#include <vector>

#include "wallflow/amplitude.hpp"

namespace wallflow::leading_log {

struct MassInfo {
  const char* key;
  const char* help;
  const char* fallback;
};

inline constexpr MassInfo quark_mass2{
    "mq2",
    "m_q² of the exchanged quark; the default is its thermal mass² at rest, and half its "
    "asymptotic one",
    "g_s^2/6"};
inline constexpr MassInfo gluon_mass2{
    "mg2", "m_g² of the exchanged gluon; the default is its Debye mass² with six flavours",
    "2*g_s^2"};
inline constexpr MassInfo w_mass2{
    "mw2",
    "m_W² of the exchanged W; the default is its Debye mass² without the Higgs doublet's g_w²/6",
    "5*g_w^2/3"};
inline constexpr MassInfo lepton_mass2{
    "ml2",
    "m_l² of the exchanged lepton; the default is its thermal mass² at rest from SU(2) alone, and "
    "half its asymptotic one",
    "3*g_w^2/32"};

/// An amplitude whose thermal masses are numbers, or formulas of the couplings.
class ScreenedAmplitude : public Amplitude {
 protected:
  /// Reads as m² in T², once the plugin is prepared.
  class ThermalMass {
   public:
    ThermalMass(ScreenedAmplitude* owner, const MassInfo& info);
    operator double() const { return value_; }

   private:
    friend class ScreenedAmplitude;
    Parameter<std::string> formula_;
    double value_ = 0;
  };

 private:
  void prepare(const Context& context) final;

  std::vector<ThermalMass*> masses_;
};

}  // namespace wallflow::leading_log
