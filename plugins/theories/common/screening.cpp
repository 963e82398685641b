// Each vector that is exchanged in t has a pole P = c s²/t², and each fermion P = c s/(−t). Then
// |M|² → |M|² Σ P S/Σ P, which is never negative. With (ω, q) exchanged in the plasma's frame,
//
//   vector:   S = [q²/(q² + M²)]²,   M² = m_D² exp[1/6 + (5/2)(1 − ln 2) ω²/q²]/√8
//   fermion:  S = q²/(q² + (e²/4) m²)
//
// These match the hard thermal loop's transverse and longitudinal diffusion, and its conversion.
#include "screening.hpp"

#include <algorithm>
#include <cmath>
#include <numbers>

#include "helicity.hpp"
#include "wallflow/internal/elementary.hpp"
#include "wallflow/internal/text.hpp"
#include "wallflow/internal/tuned.hpp"

namespace wallflow::theories {
namespace {

using std::numbers::e;

struct Pole {
  double residue;
  double mass2;  // that of a hard particle, so m_D²/2 for a vector
};

/// Of one channel. Its legs' statistics say whether they are vectors' or fermions'.
struct Poles {
  bool vector = false;
  std::vector<Pole> list = {};
};

/// For two species on one vertex, Σ |coupling|² to each state that the vertex can send off.
using Strengths = std::map<std::pair<std::size_t, std::size_t>, std::map<std::size_t, double>>;

Strengths vertex_strengths(const Plasma& plasma, std::span<const std::size_t> owners) {
  Strengths strengths;
  for (const auto& [boson, i, j, value] : plasma.gauge) {
    strengths[{owners[i], owners[j]}][boson] += plasma.helicities(i) * std::norm(value);
  }
  for (const auto* vertices : {&plasma.gauge, &plasma.yukawa}) {
    for (const auto& [boson, i, j, value] : *vertices) {
      if (plasma.sorts[i] == Sort::fermion) {
        strengths[{owners[boson], owners[j]}][i] += plasma.helicities(boson) * std::norm(value);
        strengths[{owners[j], owners[boson]}][i] += plasma.helicities(boson) * std::norm(value);
      }
    }
  }
  return strengths;
}

Poles poles_between(const Plasma& plasma, const std::map<std::size_t, double>& upper,
                    const std::map<std::size_t, double>& lower) {
  Poles poles;
  for (const auto& [state, strength] : upper) {
    if (!lower.contains(state)) {
      continue;
    }
    poles.vector = plasma.sorts[state] == Sort::vector;
    const double mass2 = plasma.screening * plasma.mass2[state];
    auto pole = std::ranges::find_if(poles.list, [&](const Pole& known) {
      return std::abs(known.mass2 - mass2) < 1e-11 * mass2;
    });
    pole = pole != poles.list.end() ? pole : poles.list.insert(pole, {0, mass2});
    pole->residue += (poles.vector ? 4 : 2) * strength * lower.at(state);
  }
  return poles;
}

class Screened {
 public:
  Screened(const Coefficients& coefficients, std::array<Poles, 2> poles, double states)
      : coefficients_(coefficients), poles_(std::move(poles)), states_(states) {}

  [[nodiscard]] bool has_poles() const {
    return !poles_[0].list.empty() || !poles_[1].list.empty();
  }

  void operator()(const Invariants& at, std::span<double> result) const {
    internal::tuned([&] {
      for (std::size_t first = 0; first < result.size(); first += block) {
        evaluate(at, first, std::min(block, result.size() - first), &result[first]);
      }
    });
  }

  [[nodiscard]] std::string readable() const {
    return sum({" s²/t²", " s/t", " s²/u²", " s/u", "", " (t − u)/s", " tu/s²"}, 7, " − ");
  }

  /// With −t for q², the same two rates fix M² = m_D²/e for a vector and m² for a fermion.
  [[nodiscard]] std::string covariant() const {
    std::string text =
        sum({"*s^2/t^2", "*s/t", "*s^2/u^2", "*s/u", "", "*(t - u)/s", "*t*u/s^2"}, 15, " - ");
    std::array<std::vector<std::string>, 2> sums;  // screened, and bare
    for (std::size_t n = 0; n < 4; ++n) {
      const Poles& poles = poles_.at(n / 2);
      for (const auto& [residue, mass2] : poles.list) {
        std::string term = internal::rounded(residue, 15);
        term += poles.vector ? "*s^2/(" : "*s/(";
        term += n % 2 == 1 ? "" : internal::rounded(poles.vector ? 2 * mass2 / e : mass2, 15) + " ";
        term += n < 2 ? "-t)" : "-u)";
        sums.at(n % 2).push_back(poles.vector ? term + "^2" : term);
      }
    }
    return !has_poles() ? text
                        : "(" + text + ")*(" + internal::join(sums[0], " + ") + ")/(" +
                              internal::join(sums[1], " + ") + ")";
  }

 private:
  static constexpr std::size_t block = 128;
  using Block = std::array<double, block>;

  [[nodiscard]] std::string sum(const std::array<const char*, 7>& terms, int digits,
                                const char* minus) const {
    std::string text;
    for (std::size_t n = 0; n < terms.size(); ++n) {
      if (const double c = coefficients_.at(n); c != 0) {
        text += c < 0 ? minus : text.empty() ? "" : " + ";
        text += internal::rounded(std::abs(c), digits) + terms.at(n);
      }
    }
    return std::string(internal::trimmed(text));
  }

  void evaluate(const Invariants& at, std::size_t first, std::size_t count, double* result) const {
    std::array<Block, 2> ratio;  // s/|t| and s/|u|
    const Coefficients c = coefficients_;
    const double average = 1 / states_;
#pragma omp simd
    for (std::size_t i = 0; i < count; ++i) {
      const double x = -at.t[first + i] / at.s[first + i] + 1e-40;  // round-off may reach a pole
      const double y = -at.u[first + i] / at.s[first + i] + 1e-40;
      const double per_product = 1 / (x * y);
      const double t = ratio[0][i] = y * per_product;
      const double u = ratio[1][i] = x * per_product;
      const double bare =
          (c[0] * t - c[1]) * t + (c[2] * u - c[3]) * u + c[4] + c[5] * (y - x) + c[6] * x * y;
      result[i] = (bare > 0 ? bare : 0) * average;
    }
    if (!has_poles()) {
      return;
    }
    Block bare{};
    Block screened{};
    for (std::size_t channel = 0; channel < 2; ++channel) {
      if (!poles_[channel].list.empty()) {
        add_poles(poles_[channel], count, &at.energy[0][first], &at.energy[2 + channel][first],
                  &(channel == 0 ? at.true_t : at.true_u)[first], ratio[channel], bare, screened);
      }
    }
#pragma omp simd
    for (std::size_t i = 0; i < count; ++i) {
      result[i] *= screened[i] / bare[i];
    }
  }

  static void add_poles(const Poles& poles, std::size_t count, const double* before,
                        const double* after, const double* t, const Block& ratio, Block& bare,
                        Block& screened) {
    Block q2;
    Block scale;  // M² over a hard particle's m²
#pragma omp simd
    for (std::size_t i = 0; i < count; ++i) {
      const double omega2 = (before[i] - after[i]) * (before[i] - after[i]);
      q2[i] = std::abs(omega2 - t[i]) + 1e-40;
      scale[i] = t[i] < 0 ? omega2 / q2[i] : 1;  // massive legs can make t positive
    }
    if (poles.vector) {
#pragma omp simd
      for (std::size_t i = 0; i < count; ++i) {
        scale[i] = internal::vector_exp(1.0 / 6 + 2.5 * (1 - std::numbers::ln2) * scale[i]) /
                   std::numbers::sqrt2;
      }
    } else {
      scale.fill(e * e / 4);
    }
    const double twice = poles.vector ? 1 : 0;
    for (const Pole pole : poles.list) {
#pragma omp simd
      for (std::size_t i = 0; i < count; ++i) {
        const double once = ratio[i] * q2[i] / (q2[i] + scale[i] * pole.mass2);
        bare[i] += pole.residue * ratio[i] * (twice * ratio[i] + (1 - twice));
        screened[i] += pole.residue * once * (twice * once + (1 - twice));
      }
    }
  }

  Coefficients coefficients_;
  std::array<Poles, 2> poles_;  // in t and in u
  double states_;
};

}  // namespace

std::vector<DerivedProcess> screened_processes(const Plasma& plasma,
                                               std::span<const SpeciesInfo> species,
                                               std::span<const std::size_t> owners) {
  Strengths strengths = vertex_strengths(plasma, owners);
  std::vector<DerivedProcess> processes;
  for (const auto& [legs, coefficients] : squared_amplitudes(plasma, owners)) {
    const auto [a, b, c, d] = legs;
    const Screened squared(coefficients,
                           {poles_between(plasma, strengths[{a, c}], strengths[{b, d}]),
                            poles_between(plasma, strengths[{a, d}], strengths[{b, c}])},
                           species[a].states);
    DerivedProcess& process = processes.emplace_back();
    process.channel.legs = {species[a].label, species[b].label, species[c].label, species[d].label};
    process.channel.squared = squared;
    process.channel.reads_energies = squared.has_poles();
    process.readable = squared.readable();
    process.covariant = squared.covariant();
  }
  return processes;
}

}  // namespace wallflow::theories
