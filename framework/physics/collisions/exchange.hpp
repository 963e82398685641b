// The phase space of a b → c d, cut at the four-momentum (ω, q) that a takes from b:
//
//   ∫ dΠ_a dΠ_b dΠ_c dΠ_d (2π)⁴ δ⁴ = 1/(256 π⁵) ∫ dq dω ∫ dE_a ∫ dE_b ⟨…⟩_φ
//
// with φ the angle between the planes of the two vertices (Arnold, Moore and Yaffe,
// hep-ph/0302165). The t-channel pole and every soft leg then lie on an edge of the domain.
#pragma once

#include <array>
#include <cstddef>
#include <numbers>
#include <span>
#include <vector>

#include "wallflow/amplitude.hpp"
#include "wallflow/internal/heat.hpp"
#include "wallflow/internal/quadrature.hpp"

namespace wallflow::framework {

inline constexpr double phase_space_factor = [] {
  constexpr double pi = std::numbers::pi;
  return 1 / (256 * pi * pi * pi * pi * pi);
}();

struct Leg {
  Statistics statistics = Statistics::fermion;
  double mass = 0;
  std::size_t species = 0;  ///< numbered within the reaction, in order of appearance
  bool perturbed = false;
  bool pinned = false;  ///< its χ must vanish at rest
};

/// All that the integrals of one reaction depend on.
struct Integrand {
  const Channel* channel = nullptr;
  std::array<Leg, 4> legs;
  /// The momenta below which the t- and the u-channel poles are screened.
  double t_screening = 1;
  double u_screening = 1;
  /// This much of |M|² is switched off below `RadialShape::contact_threshold`.
  double contact = 0;

  [[nodiscard]] std::size_t species_count() const;
};

struct Transfer {
  double omega = 0;
  double q = 0;
  double t = 0;       ///< ω² − q², kept apart because the difference cancels
  double weight = 0;  ///< dq dω
};

/// The particles that can take up one transfer: `in` before and `out` after.
struct Vertex {
  std::vector<double> energy;         ///< of `in`
  std::vector<double> along, across;  ///< the momentum of `in`, against the direction of q
  std::vector<double> weight;         ///< dE f_in (1 ∓ f_out)
  double kick = 0;                    ///< out's `along` less in's

  [[nodiscard]] std::size_t size() const { return energy.size(); }
};

/// A Gauss rule for ∫₀^∞ dx of e⁻ˣ times a polynomial in √x or, given `soft`, in asinh √(x/soft).
/// Its weights hold the e⁻ˣ.
internal::Rule thermal_rule(std::size_t count, double soft = 0);

/// One channel of a reaction. A smooth partition of unity gives each of the t- and u-channel poles
/// to a half of its own, in which it is the t-channel.
class Exchange {
 public:
  /// The halves that add up to the reaction, with its leg `first` taken as a.
  static std::vector<Exchange> halves(const Integrand& integrand, std::size_t first);

  std::array<Leg, 4> legs;
  double screening = 1;

  /// The largest t. It is positive only where one vertex sheds mass and the other gains it.
  [[nodiscard]] double largest_t() const;

  /// The vertex a → c, on the energies of `rule` or at one energy.
  void upper_vertex(const Transfer& transfer, const internal::Rule& rule, Vertex& vertex) const;
  void upper_vertex(const Transfer& transfer, double energy, Vertex& vertex) const;
  /// The vertex b → d.
  void lower_vertex(const Transfer& transfer, const internal::Rule& rule, Vertex& vertex) const;

  /// Queues all pairs of the two vertices at each cos φ: lower runs fastest, then upper, then φ.
  void queue(const Transfer& transfer, const Vertex& upper, const Vertex& lower,
             const internal::Rule& cos_phi);
  /// This half's share of |M|² times the vertices' weights and dq dω ⟨…⟩_φ, for all that was
  /// queued since the last call. Valid until the next one.
  std::span<const double> rates();

 private:
  void queue_energies(const Transfer& transfer, const Vertex& upper, const Vertex& lower,
                      std::size_t start);

  const Channel* channel_ = nullptr;
  std::array<double, 4> declared_mass2_ = {};
  std::array<std::size_t, 4> declared_leg_ = {};
  double contact_ = 0;
  bool direct_ = true;    // holds |M|²(s, t, u)
  bool crossed_ = false;  // holds |M|²(s, u, t)
  std::size_t queued_ = 0;
  std::vector<double> s_, t_, u_, true_s_, true_t_, true_u_, weight_, squared_, rates_;
  std::array<std::vector<double>, 4> energies_;  // only for a channel that reads them
};

/// A rule in cos φ for the mean over φ. It crowds toward φ = 0, where s is small and the other
/// half's pole is near.
internal::Rule azimuths(std::size_t count);

/// A number of nodes at a refinement, from the number at refinement 0.
std::size_t refined(double count, int refinement);

}  // namespace wallflow::framework
