// The loss term σ(p̄): the weak form's ψ_a χ_a term, at one momentum of a.
#include <tbb/parallel_for.h>

#include <algorithm>
#include <cmath>
#include <numeric>

#include "physics/collisions/integrals.hpp"
#include "wallflow/internal/equilibrium.hpp"

namespace wallflow::framework {
namespace {

using internal::Rule;
using std::numbers::pi;

/// Beyond this many T of energy, the plasma has nothing to give.
constexpr double thermal_reach = 20;

/// The transfers that a can take at one momentum, on nodes in t and in their rapidity η. Then
/// dq dω = dt dη / 2, and the peak at ω = 0 is flat.
class Transfers {
 public:
  Transfers(const Exchange& exchange, double p, int refinement)
      : exchange_(exchange),
        p_(p),
        energy_(std::hypot(p, exchange.legs[0].mass)),
        panel_(internal::gauss(refined(6, refinement), 0, 1)),
        refinement_(refinement) {}

  /// In rings of one t.
  [[nodiscard]] std::vector<std::vector<Transfer>> rings() const {
    const auto& [a, b, c, d] = exchange_.legs;
    const double reach = std::sqrt(2 * (energy_ + p_) * (thermal_reach + b.mass + c.mass + d.mass));
    const double scale = std::min(exchange_.screening, std::sqrt(energy_ + p_));
    std::vector<std::vector<Transfer>> result;
    for (const auto& [root, weight] : internal::gauss_asinh(
             refined(5 + 1.5 * std::asinh(reach / scale), refinement_), scale, reach)) {
      result.push_back(spacelike(-root * root, 2 * root * weight));
    }
    if (const double largest = exchange_.largest_t(); largest > 0) {
      for (const auto& [x, weight] : panel_) {
        result.push_back(timelike(largest * (1 - std::cos(pi * x)) / 2,
                                  largest * std::sin(pi * x) * pi * weight / 2));
      }
    }
    return result;
  }

 private:
  /// The energies that c can have at this t, from p_a · p_c, as far as the plasma reaches.
  [[nodiscard]] std::array<double, 2> outgoing_range(double t) const {
    const double m_a = exchange_.legs[0].mass;
    const double m_c = exchange_.legs[2].mass;
    const double dot = (m_a * m_a + m_c * m_c - t) / 2;
    const double far = dot * energy_ + p_ * std::sqrt(dot * dot - m_a * m_a * m_c * m_c);
    const double lowest = (dot * dot + m_c * m_c * p_ * p_) / far;
    const double reach = std::max(lowest, energy_) + thermal_reach + exchange_.legs[1].mass;
    return {lowest, far < reach * m_a * m_a ? far / (m_a * m_a) : reach};
  }

  [[nodiscard]] std::vector<Transfer> spacelike(double t, double dt) const {
    const double root = std::sqrt(-t);
    std::vector<Transfer> ring;
    const auto in_rapidity = [&](double from, double to) {
      const double start = std::asinh((from - energy_) / root);
      const double span = std::asinh((to - energy_) / root) - start;
      for (const auto& [x, weight] : from < to ? panel_ : Rule{}) {
        const double eta = start + span * x;
        ring.push_back({root * std::sinh(eta), root * std::cosh(eta), t, dt * span * weight / 2});
      }
    };
    // Where c is far softer than a, 1 ∓ f_c changes on the scale of E_c itself.
    const auto in_logarithm = [&](double from, double to) {
      const double span = std::log(to / from);
      for (const auto& [x, weight] : from < to ? panel_ : Rule{}) {
        const double outgoing = from * std::exp(span * x);
        const double q = std::hypot(outgoing - energy_, root);
        ring.push_back({outgoing - energy_, q, t, dt * span * weight * outgoing / (2 * q)});
      }
    };
    const auto [lowest, highest] = outgoing_range(t);
    const double soft = std::clamp(energy_ / 2, lowest, highest);
    const double elastic = std::clamp(energy_, lowest, highest);
    const double thermal = std::min(elastic + 2, highest);
    in_logarithm(lowest, soft);
    in_rapidity(soft, elastic);
    in_rapidity(elastic, thermal);
    in_rapidity(thermal, highest);
    return ring;
  }

  [[nodiscard]] std::vector<Transfer> timelike(double t, double dt) const {
    const double root = std::sqrt(t);
    const auto rapidity = [&](double outgoing) {
      return std::acosh(std::max(std::abs(outgoing - energy_) / root, 1.0));
    };
    const auto [lowest, highest] = outgoing_range(t);
    const double start = rapidity(lowest);
    const double span = rapidity(highest) - start;
    const double sign = exchange_.legs[2].mass > exchange_.legs[0].mass ? 1 : -1;
    std::vector<Transfer> ring;
    for (const auto& [x, weight] : internal::gauss(2 * panel_.size(), 0, 1)) {
      const double eta = start + span * x;
      ring.push_back({sign * root * std::cosh(eta), root * std::sinh(eta), t,
                      dt * std::abs(span) * weight / 2});
    }
    return ring;
  }

  const Exchange& exchange_;
  double p_, energy_;
  Rule panel_;
  int refinement_;
};

double loss_at(double p, Exchange exchange, const Rule& energies, int refinement) {
  const Leg& a = exchange.legs[0];
  const double energy = std::hypot(p, a.mass);
  const auto cos_phi = azimuths(refined(4, refinement));
  Vertex upper;
  Vertex lower;
  double sum = 0;
  for (const auto& ring : Transfers(exchange, p, refinement).rings()) {
    for (const Transfer& transfer : ring) {
      exchange.upper_vertex(transfer, energy, upper);
      exchange.lower_vertex(transfer, energies, lower);
      exchange.queue(transfer, upper, lower, cos_phi);
    }
    const auto rates = exchange.rates();
    sum += std::reduce(rates.begin(), rates.end());
  }
  // That was the coefficient of f_a dE_a, which is to equal p σ w / 2π².
  const double vacancy =
      1 - internal::sign_of(a.statistics) * internal::occupation(a.statistics, energy);
  return 2 * pi * pi * sum / (p * vacancy);
}

/// Two legs have the same loss if the reaction looks the same from both.
bool alike(const Exchange& one, const Exchange& other) {
  return std::ranges::equal(one.legs, other.legs, {}, &Leg::species, &Leg::species);
}

}  // namespace

std::size_t loss_momentum_count(int refinement) { return refined(14, refinement); }

std::vector<std::vector<double>> integrate_loss(const Integrand& integrand, int refinement) {
  const std::vector<double> momenta = Rates::loss_momenta(loss_momentum_count(refinement));
  const Rule energies = thermal_rule(refined(5, refinement));
  std::vector<std::vector<double>> loss(integrand.species_count(),
                                        std::vector<double>(momenta.size()));
  const auto from_leg = [&](std::size_t leg) { return Exchange::halves(integrand, leg); };
  for (std::size_t leg = 0; leg < 4; ++leg) {
    const std::vector<Exchange> halves = from_leg(leg);
    double copies = 0;
    bool done = false;
    for (std::size_t other = 0; other < 4; ++other) {
      if (alike(halves[0], from_leg(other)[0])) {
        ++copies;
        done = done || other < leg;
      }
    }
    if (done || !halves[0].legs[0].perturbed) {
      continue;
    }
    std::vector<double>& sum = loss[halves[0].legs[0].species];
    tbb::parallel_for(std::size_t{0}, momenta.size(), [&](std::size_t n) {
      for (const Exchange& half : halves) {
        sum[n] += copies * loss_at(momenta[n], half, energies, refinement);
      }
    });
  }
  return loss;
}

}  // namespace wallflow::framework
