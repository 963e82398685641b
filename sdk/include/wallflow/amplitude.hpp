// An amplitude plugin: the |M|² of a process a b → c d, or the rate of a splitting a → b c.
#pragma once

#include <array>
#include <functional>
#include <span>
#include <string>
#include <vector>

#include "wallflow/plugin.hpp"

namespace wallflow {

/// The labels of the species a, b, c and d.
using Legs = std::array<std::string, 4>;

/// A batch of collisions, in units of T², with t = (p_a − p_c)² and u = (p_a − p_d)².
struct Invariants {
  /// For a massless formula: they sum to zero, and t and u stay off its poles. With masses,
  /// t = true_t − max(|m_a² − m_c²|, |m_b² − m_d²|), and u likewise with c ↔ d.
  std::span<const double> s, t, u;
  std::span<const double> true_s, true_t, true_u;
  std::array<double, 4> mass2 = {};  ///< of the legs; zero under massless kinematics
  /// Of the legs, in the plasma's frame and in T. Empty unless the channel `reads_energies`. The
  /// t-channel carries ω = E_a − E_c, and q² = ω² − true_t.
  std::array<std::span<const double>, 4> energy = {};
};

/// One a b → c d, declared once: every perturbed leg gets its collision term from it.
struct Channel {
  Legs legs;
  /// |M|², averaged over the states of a and summed over those of b, c and d.
  std::function<void(const Invariants&, std::span<double>)> squared;
  /// n in the weak form's prefactor N_a/n. Zero asks for the usual one,
  /// 2^([a = b] + [c = d] + [{a, b} = {c, d}]).
  double symmetry_factor = 0;
  /// Tells this channel from the plugin's others in messages.
  std::string name = {};
  bool reads_energies = false;
};

/// One a → b c among collinear, massless legs, declared once: it covers the reverse too.
struct Splitting {
  std::array<std::string, 3> legs;
  /// dΓ/dx in T at each momentum p of a, where b takes x p and c the rest. It is averaged over the
  /// states of a and summed over those of b and c, and is integrated over 0 < x < 1 as it stands,
  /// so it holds the ½ of like daughters. It may grow as 1/x where b is a boson and c is of a's
  /// species, and likewise toward x = 1.
  std::function<void(double x, std::span<const double> p, std::span<double> result)> rate;
};

/// An amplitude plugin with any number of channels, such as a file of them. They may depend on the
/// plugin's parameters, on the couplings that it reads and on the species, but on nothing else:
/// their integrals are reused while those stay the same.
class WALLFLOW_API AmplitudeSet : public Plugin {
 public:
  static constexpr Kind kind = Kind::amplitude;
  ~AmplitudeSet() override;

  /// The framework keeps the plugin alive for as long as it keeps a channel.
  [[nodiscard]] virtual std::vector<Channel> channels() const = 0;
  [[nodiscard]] virtual std::vector<Splitting> splittings() const { return {}; }
};

/// An amplitude plugin with one channel.
class WALLFLOW_API Amplitude : public AmplitudeSet {
 public:
  [[nodiscard]] virtual Legs legs() const = 0;
  /// |M|², averaged over the states of a and summed over those of b, c and d. Invariants in T².
  [[nodiscard]] virtual double squared(double s, double t, double u) const = 0;
  /// Calls `squared` on each collision. Override it to read the true invariants and the masses.
  virtual void squared_batch(const Invariants& batch, std::span<double> result) const;

  [[nodiscard]] std::vector<Channel> channels() const final;
  /// Whether `squared_batch` reads `Invariants::energy`.
  [[nodiscard]] virtual bool reads_energies() const { return false; }
};

}  // namespace wallflow
