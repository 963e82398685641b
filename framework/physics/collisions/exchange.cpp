#include "physics/collisions/exchange.hpp"

#include <algorithm>
#include <cmath>
#include <limits>
#include <utility>

#include "wallflow/internal/equilibrium.hpp"
#include "wallflow/internal/orthonormal.hpp"
#include "wallflow/internal/tuned.hpp"

namespace wallflow::framework {
namespace {

using internal::Rule;
using std::numbers::pi;

double square(double x) { return x * x; }

/// `in` takes up the energy `omega` and a momentum q along its own axis, and becomes `out`.
struct Absorption {
  const Leg& in;
  const Leg& out;
  double omega, q, t;

  /// p_in · (ω, q) = −κ puts `out` on its shell.
  [[nodiscard]] double kappa() const { return (t + square(in.mass) - square(out.mass)) / 2; }

  /// The energies at which the momentum across q vanishes. Each root is taken in the form that
  /// does not cancel. For a spacelike transfer the second is infinite.
  [[nodiscard]] std::array<double, 2> energy_range() const {
    const double m2 = square(in.mass);
    const double centre = -omega * kappa();
    const double spread = q * std::sqrt(std::max(square(kappa()) - t * m2, 0.0));
    const double lowest =
        centre > 0 ? (square(kappa()) + m2 * q * q) / (centre + spread) : (centre - spread) / t;
    return {lowest, t > 0 ? (centre + spread) / t : std::numeric_limits<double>::infinity()};
  }

  /// `direction` is that of this vertex's axis against q.
  void add(double energy, double weight, double direction, Vertex& vertex) const {
    const double along = (energy * omega + kappa()) / q;
    vertex.energy.push_back(energy);
    vertex.along.push_back(direction * along);
    vertex.across.push_back(
        std::sqrt(std::max(square(energy) - square(in.mass) - square(along), 0.0)));
    vertex.weight.push_back(weight);
    vertex.kick = direction * q;
  }

  /// 1 ∓ f of `out`
  [[nodiscard]] double vacancy(double energy) const {
    return 1 / (1 + internal::sign_of(out.statistics) * std::exp(-(energy + omega)));
  }

  void fill(const Rule& rule, double direction, Vertex& vertex) const {
    const auto [lowest, highest] = energy_range();
    // A finite range is squeezed so that e⁻ˣ dx keeps its form.
    const double share = t > 0 ? -std::expm1(lowest - highest) : 1;
    const double boltzmann = share * std::exp(-lowest);
    for (const auto& [x, weight] : rule) {
      const double energy = lowest + (t > 0 ? -std::log(1 - share + share * std::exp(-x)) : x);
      const double f = boltzmann / (1 + internal::sign_of(in.statistics) * std::exp(-energy));
      add(energy, weight * f * vacancy(energy), direction, vertex);
    }
  }
};

void clear(Vertex& vertex) {
  for (auto* column : {&vertex.energy, &vertex.along, &vertex.across, &vertex.weight}) {
    column->clear();
  }
}

/// What a massless formula's t is shifted by, when c is a's partner and d is b's.
double pole_shift(const Leg& a, const Leg& b, const Leg& c, const Leg& d) {
  return std::max(std::abs(square(a.mass) - square(c.mass)),
                  std::abs(square(b.mass) - square(d.mass)));
}

}  // namespace

std::size_t Integrand::species_count() const {
  return std::ranges::max(legs, {}, &Leg::species).species + 1;
}

Rule thermal_rule(std::size_t count, double soft) {
  Rule measure = internal::gauss(200, 0, 13);  // in y = √x
  for (auto& [y, weight] : measure) {
    weight *= 2 * y * std::exp(-y * y);
    y = soft > 0 ? std::asinh(y / std::sqrt(soft)) : y;
  }
  Rule rule = internal::Orthonormal(measure, count + 1).gauss_rule();
  for (internal::Node& node : rule) {
    node.x = soft > 0 ? soft * square(std::sinh(node.x)) : square(node.x);
  }
  return rule;
}

std::vector<Exchange> Exchange::halves(const Integrand& integrand, std::size_t first) {
  // These orders of the legs leave s, t and u as they are.
  constexpr std::array<std::array<std::size_t, 4>, 4> orders{
      {{0, 1, 2, 3}, {1, 0, 3, 2}, {2, 3, 0, 1}, {3, 2, 1, 0}}};
  Exchange t_half;
  t_half.channel_ = integrand.channel;
  t_half.declared_leg_ = orders.at(first);
  t_half.contact_ = integrand.contact;
  t_half.screening = integrand.t_screening;
  for (std::size_t i = 0; i < 4; ++i) {
    t_half.legs.at(i) = integrand.legs.at(orders.at(first).at(i));
    t_half.declared_mass2_.at(i) = square(integrand.legs.at(i).mass);
  }
  if (t_half.legs[2].species == t_half.legs[3].species) {
    t_half.crossed_ = true;
    t_half.screening = std::min(integrand.t_screening, integrand.u_screening);
    return {t_half};
  }
  Exchange u_half = t_half;
  std::swap(u_half.legs[2], u_half.legs[3]);
  u_half.direct_ = false;
  u_half.crossed_ = true;
  u_half.screening = integrand.u_screening;
  return {t_half, u_half};
}

double Exchange::largest_t() const {
  const double upper_gain = legs[2].mass - legs[0].mass;
  const double lower_gain = legs[3].mass - legs[1].mass;
  return upper_gain * lower_gain < 0 ? std::min(square(upper_gain), square(lower_gain)) : 0;
}

void Exchange::upper_vertex(const Transfer& transfer, const Rule& rule, Vertex& vertex) const {
  clear(vertex);
  Absorption{legs[0], legs[2], transfer.omega, transfer.q, transfer.t}.fill(rule, 1, vertex);
}

void Exchange::upper_vertex(const Transfer& transfer, double energy, Vertex& vertex) const {
  clear(vertex);
  const Absorption absorption{legs[0], legs[2], transfer.omega, transfer.q, transfer.t};
  absorption.add(energy, absorption.vacancy(energy), 1, vertex);
}

void Exchange::lower_vertex(const Transfer& transfer, const Rule& rule, Vertex& vertex) const {
  clear(vertex);
  Absorption{legs[1], legs[3], -transfer.omega, transfer.q, transfer.t}.fill(rule, -1, vertex);
}

void Exchange::queue(const Transfer& transfer, const Vertex& upper, const Vertex& lower,
                     const Rule& cos_phi) {
  const std::size_t pairs = upper.size() * lower.size();
  const std::size_t start = queued_;
  queued_ += pairs * cos_phi.size();
  if (true_s_.size() < queued_) {
    for (auto* column :
         {&s_, &t_, &u_, &true_s_, &true_t_, &true_u_, &weight_, &squared_, &rates_}) {
      column->resize(queued_);
    }
  }
  const double masses = square(legs[0].mass) + square(legs[1].mass);
  const double measure = phase_space_factor * transfer.weight;
  internal::tuned([&] {
    double* s = &true_s_[start];
    double* weight = &weight_[start];
    for (const internal::Node& phi : cos_phi) {
      for (std::size_t a = 0; a < upper.size(); ++a, s += lower.size(), weight += lower.size()) {
        const double energy = 2 * upper.energy[a];
        const double along = 2 * upper.along[a];
        const double across = 2 * upper.across[a] * phi.x;
        const double share = measure * upper.weight[a] * phi.weight;
#pragma omp simd
        for (std::size_t b = 0; b < lower.size(); ++b) {
          s[b] =
              masses + energy * lower.energy[b] - along * lower.along[b] - across * lower.across[b];
          weight[b] = share * lower.weight[b];
        }
      }
    }
  });
  std::ranges::fill(std::span(true_t_).subspan(start, queued_ - start), transfer.t);
  if (channel_->reads_energies) {
    queue_energies(transfer, upper, lower, start);
  }
}

void Exchange::queue_energies(const Transfer& transfer, const Vertex& upper, const Vertex& lower,
                              std::size_t start) {
  for (std::vector<double>& column : energies_) {
    column.resize(true_s_.size());
  }
  auto& [a, b, c, d] = energies_;
  const std::size_t pairs = upper.size() * lower.size();
  for (std::size_t i = 0, n = start; i < upper.size(); ++i) {
    for (std::size_t j = 0; j < lower.size(); ++j, ++n) {
      a[n] = upper.energy[i];
      b[n] = lower.energy[j];
      c[n] = a[n] + transfer.omega;
      d[n] = b[n] - transfer.omega;
    }
  }
  for (std::vector<double>& column : energies_) {
    for (std::size_t n = start + pairs; n < queued_; n += pairs) {
      std::copy_n(&column[start], pairs, &column[n]);
    }
  }
}

std::span<const double> Exchange::rates() {
  const std::size_t count = std::exchange(queued_, 0);
  const auto& [a, b, c, d] = legs;
  const double masses = square(a.mass) + square(b.mass) + square(c.mass) + square(d.mass);
  const double t_shift = pole_shift(a, b, c, d);
  const double u_shift = pole_shift(a, b, d, c);
  internal::tuned([&] {
#pragma omp simd
    for (std::size_t i = 0; i < count; ++i) {
      true_u_[i] = masses - true_s_[i] - true_t_[i];
      const double t = true_t_[i] - t_shift;
      const double u = -std::abs(true_u_[i] - u_shift);  // round-off may cross zero
      t_[i] = t;
      u_[i] = u;
      s_[i] = -t - u;
      // The share h(x) = 1 − h(1 − x) has a triple zero on the u-channel pole.
      const double x = u / (t + u);
      weight_[i] *= x * x * x * (10 + x * (6 * x - 15));
    }
  });

  const auto queued = [&](std::vector<double>& column) { return std::span(column).first(count); };
  const auto evaluate = [&](auto& t, auto& u, auto& true_t, auto& true_u, auto& result) {
    Invariants batch{queued(s_),     queued(t),      queued(u),      queued(true_s_),
                     queued(true_t), queued(true_u), declared_mass2_};
    for (std::size_t leg = 0; channel_->reads_energies && leg < 4; ++leg) {
      const bool swapped = &t == &u_ && leg >= 2;
      batch.energy.at(declared_leg_.at(leg)) = queued(energies_.at(swapped ? 5 - leg : leg));
    }
    channel_->squared(batch, queued(result));
    for (std::size_t i = 0; contact_ > 0 && i < count; ++i) {
      result[i] -=
          std::min(result[i], contact_) / (1 + square(true_s_[i] / RadialShape::contact_threshold));
    }
  };
  if (direct_) {
    evaluate(t_, u_, true_t_, true_u_, rates_);
  }
  if (crossed_) {
    evaluate(u_, t_, true_u_, true_t_, direct_ ? squared_ : rates_);
  }
  internal::tuned([&] {
#pragma omp simd
    for (std::size_t i = 0; i < count; ++i) {
      rates_[i] = weight_[i] * (rates_[i] + squared_[i]);  // the second stays zero if it is unused
    }
  });
  return queued(rates_);
}

Rule azimuths(std::size_t count) {
  // Midpoints in ψ, with φ = ψ − crowding · sin ψ. Many nodes are there to follow a P_ℓ, and
  // stay more even.
  const double step = 1 / static_cast<double>(count);
  const double crowding = std::min(0.6, 4 * step);
  Rule rule;
  for (std::size_t k = 0; k < count; ++k) {
    const double psi = pi * (static_cast<double>(k) + 0.5) * step;
    rule.push_back(
        {std::cos(psi - crowding * std::sin(psi)), (1 - crowding * std::cos(psi)) * step});
  }
  return rule;
}

std::size_t refined(double count, int refinement) {
  return static_cast<std::size_t>(std::ceil(count * std::pow(1.35, refinement)));
}

}  // namespace wallflow::framework
