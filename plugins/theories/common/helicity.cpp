// With all legs incoming, eight families of helicities have an amplitude. Each is one product of
// spinors F, times Σ (couplings) K(s, t, u) over a few diagrams, with s = s₁₂, t = s₁₃ and u = s₁₄.
// The couplings are summed over each species' states first, and the legs are then put in all 24
// orders, which crosses the family into every process.
#include "helicity.hpp"

#include <algorithm>
#include <cmath>
#include <cstdint>

namespace wallflow::theories {
namespace {

/// factor · s^a t^b u^c
struct Power {
  double factor;
  std::array<int, 3> exponents;
};
using Kinematic = std::vector<Power>;

/// A vertex, as its two outer states, listed under the state that a diagram exchanges.
struct Prong {
  std::size_t first, second;
  Complex value;
};
using Prongs = std::vector<std::vector<Prong>>;

Prongs conjugated(Prongs prongs) {
  for (auto& list : prongs) {
    std::ranges::for_each(list, [](Prong& prong) { prong.value = std::conj(prong.value); });
  }
  return prongs;
}

/// A sum, and that of its terms' sizes, which tells a cancellation from round-off.
template <class Number>
struct Tally {
  Number sum = 0;
  double size = 0;

  void add(Number term) {
    sum += term;
    size += std::abs(term);
  }
  [[nodiscard]] Number value() const { return std::abs(sum) > 1e-11 * size ? sum : 0; }
};
using Tallies = std::array<Tally<double>, 7>;

/// Adds factor · x^i y^j in partial fractions, where x = −t/s and y = −u/s add up to 1.
void add_fraction(int i, int j, double factor, Tallies& to) {
  if (i < 0 && j < 0) {
    add_fraction(i + 1, j, factor, to);
    add_fraction(i, j + 1, factor, to);
  } else if (j > 0 && (i < 0 || j > 1)) {
    add_fraction(i, j - 1, factor, to);
    add_fraction(i + 1, j - 1, -factor, to);
  } else if (i > 0 && (j < 0 || i > 1)) {
    add_fraction(i - 1, j, factor, to);
    add_fraction(i - 1, j + 1, -factor, to);
  } else if (i + j < 0) {
    to.at((i < 0 ? 2 + i : 4 + j)).add(i + j == -1 ? -factor : factor);
  } else if (i == j) {
    to.at(i == 0 ? 4 : 6).add(factor);
  } else {
    to[4].add(factor / 2);
    to[5].add((j - i) * factor / 2);
  }
}

class Family {
 public:
  /// `spinors` is |F|², times the number of such helicities over the orders that repeat them.
  explicit Family(Power spinors) : spinors_(spinors) {}

  /// `legs` are the places of the left vertex's two states, and of the right one's.
  Family& diagram(const Prongs& left, const Prongs& right, LegSpecies legs, Kinematic kinematic) {
    for (std::size_t inner = 0; inner < left.size(); ++inner) {
      for (const Prong& x : left[inner]) {
        for (const Prong& y : right[inner]) {
          entries_.push_back({x.first << 16 * legs[0] | x.second << 16 * legs[1] |
                                  y.first << 16 * legs[2] | y.second << 16 * legs[3],
                              kinematics_.size(), x.value * y.value});
        }
      }
    }
    kinematics_.push_back(std::move(kinematic));
    return *this;
  }

  Family& contact(const std::vector<Quartic>& quartic) {
    for (const auto& [n, value] : quartic) {
      entries_.push_back({n[0] | n[1] << 16 | n[2] << 32 | n[3] << 48, kinematics_.size(), -value});
    }
    kinematics_.push_back({{1, {}}});
    return *this;
  }

  void add_to(std::map<LegSpecies, Tallies>& processes, std::span<const std::size_t> owners) {
    for (const auto& [species, gram] : overlaps(owners)) {
      LegSpecies place{0, 1, 2, 3};  // of each of the family's legs in the process
      do {
        LegSpecies legs{};
        for (std::size_t n = 0; n < 4; ++n) {
          legs.at(place.at(n)) = species.at(n);
        }
        const auto [a, b, c, d] = legs;
        if (a <= b && c <= d && std::pair(a, b) <= std::pair(c, d)) {
          add_crossed(gram, place, processes[legs]);
        }
      } while (std::ranges::next_permutation(place).found);
    }
  }

 private:
  static constexpr std::size_t most = 4;  // diagrams
  using Gram = std::array<std::array<Tally<double>, most>, most>;
  struct Entry {
    std::uint64_t states;
    std::size_t diagram;
    Complex value;
  };

  /// Σ_states Re (one diagram's couplings)(another's)*
  std::map<LegSpecies, Gram> overlaps(std::span<const std::size_t> owners) {
    std::sort(entries_.begin(), entries_.end(),
              [](const Entry& a, const Entry& b) { return a.states < b.states; });
    std::map<LegSpecies, Gram> grams;
    for (std::size_t n = 0; n < entries_.size();) {
      const std::uint64_t states = entries_[n].states;
      std::array<Tally<Complex>, most> couplings{};
      for (; n < entries_.size() && entries_[n].states == states; ++n) {
        couplings.at(entries_[n].diagram).add(entries_[n].value);
      }
      std::array<Complex, most> values;
      std::ranges::transform(couplings, values.begin(), &Tally<Complex>::value);
      const auto owner = [&](int leg) { return owners[states >> 16 * leg & 0xffff]; };
      Gram& gram = grams[{owner(0), owner(1), owner(2), owner(3)}];
      for (std::size_t k = 0; k < most * most; ++k) {
        gram[k / most][k % most].add((values[k / most] * std::conj(values[k % most])).real());
      }
    }
    return grams;
  }

  void add_crossed(const Gram& gram, const LegSpecies& place, Tallies& to) const {
    // The powers of the process's s, t and u. Legs 0 and 1 make s, as do 2 and 3, and so on.
    const auto crossed = [&](const Power& power) {
      std::array<int, 3> exponents{};
      for (std::size_t n = 0; n < 3; ++n) {
        exponents.at((place[0] ^ place.at(n + 1)) - 1) = power.exponents.at(n);
      }
      return exponents;
    };
    const auto f = crossed(spinors_);
    for (std::size_t k = 0; k < kinematics_.size(); ++k) {
      for (std::size_t l = 0; l < kinematics_.size(); ++l) {
        for (const Power& x : kinematics_[k]) {
          for (const Power& y : kinematics_[l]) {
            const int t = crossed(x)[1] + crossed(y)[1];
            const int u = crossed(x)[2] + crossed(y)[2];
            // |F|² is positive, while t and u in the propagators are not.
            const double sign = (t + u) % 2 == 0 ? 1 : -1;
            add_fraction(f[1] + t, f[2] + u,
                         sign * spinors_.factor * x.factor * y.factor * gram[k][l].value(), to);
          }
        }
      }
    }
  }

  Power spinors_;
  std::vector<Kinematic> kinematics_;
  std::vector<Entry> entries_;
};

}  // namespace

std::map<LegSpecies, Coefficients> squared_amplitudes(const Plasma& plasma,
                                                      std::span<const std::size_t> owners) {
  // T^A_ij by its vector, and as (A, j) by its i. Likewise Y^a_ij.
  const Prongs none(plasma.size());
  std::map<Sort, Prongs> current{{Sort::scalar, none}, {Sort::fermion, none}, {Sort::vector, none}};
  std::map<Sort, Prongs> absorb = current;
  Prongs pair = none;
  Prongs flip = none;
  for (const auto& [boson, i, j, value] : plasma.gauge) {
    current[plasma.sorts[i]][boson].push_back({i, j, value});
    absorb[plasma.sorts[i]][i].push_back({boson, j, value});
  }
  for (const auto& [boson, i, j, value] : plasma.yukawa) {
    pair[boson].push_back({i, j, value});
    flip[i].push_back({boson, j, value});
  }
  const Prongs& fermions = current[Sort::fermion];
  const Prongs& scalars = current[Sort::scalar];
  const Power one{1, {}};
  std::map<LegSpecies, Tallies> sums;

  // A⁻ B⁺ X_j X†_i:  2F [(T^B T^A)_ij/st + (T^A T^B)_ij/su]
  for (const auto& [sort, spinors] : {std::pair{Sort::vector, Power{1.0 / 4, {0, 4, 0}}},
                                      {Sort::fermion, {1, {0, 3, 1}}},
                                      {Sort::scalar, {1.0 / 2, {0, 2, 2}}}}) {
    const Prongs emit = conjugated(absorb[sort]);
    Family(spinors)
        .diagram(absorb[sort], emit, {0, 2, 1, 3}, {{2, {-1, -1, 0}}})
        .diagram(absorb[sort], emit, {1, 2, 0, 3}, {{2, {-1, 0, -1}}})
        .add_to(sums, owners);
  }
  // ψ_i ψ_j ψ†_k ψ†_l:  F [2 T_ki T_lj/t + 2 T_li T_kj/u − Y_ij Y*_kl/s]
  Family({1.0 / 4, {2, 0, 0}})
      .diagram(fermions, fermions, {2, 0, 3, 1}, {{2, {0, -1, 0}}})
      .diagram(fermions, fermions, {3, 0, 2, 1}, {{2, {0, 0, -1}}})
      .diagram(pair, conjugated(pair), {0, 1, 2, 3}, {{-1, {-1, 0, 0}}})
      .add_to(sums, owners);
  // ψ_i ψ_j ψ_k ψ_l and its conjugate:  Y_ij Y_kl + Y_ik Y_jl + Y_il Y_jk
  Family({2.0 / 24, {}})
      .diagram(pair, pair, {0, 1, 2, 3}, {one})
      .diagram(pair, pair, {0, 2, 1, 3}, {one})
      .diagram(pair, pair, {0, 3, 1, 2}, {one})
      .add_to(sums, owners);
  // ψ_j ψ†_i φ_a φ_b:  F [2 T_ij T_ba/s − (Y^b† Y^a)_ij/t + (Y^a† Y^b)_ij/u]
  Family({1.0 / 2, {0, 1, 1}})
      .diagram(fermions, scalars, {1, 0, 3, 2}, {{2, {-1, 0, 0}}})
      .diagram(flip, conjugated(flip), {2, 0, 3, 1}, {{-1, {0, -1, 0}}})
      .diagram(flip, conjugated(flip), {3, 0, 2, 1}, {{1, {0, 0, -1}}})
      .add_to(sums, owners);
  // A ψ_i ψ_j φ_a and its conjugate:  √2 F [Y^a_kj T_ki/s − Y^a_ik T_kj/t]
  Family({2, {1, 1, 0}})
      .diagram(absorb[Sort::fermion], flip, {0, 1, 3, 2}, {{1, {-1, 0, 0}}})
      .diagram(absorb[Sort::fermion], flip, {0, 2, 3, 1}, {{-1, {0, -1, 0}}})
      .add_to(sums, owners);
  // φ_a φ_b φ_c φ_d:  −λ + T_ca T_db (s − u)/t + T_da T_cb (s − t)/u + T_ba T_dc (t − u)/s
  Family({1.0 / 24, {}})
      .contact(plasma.quartic)
      .diagram(scalars, scalars, {2, 0, 3, 1}, {{2, {1, -1, 0}}, one})
      .diagram(scalars, scalars, {3, 0, 2, 1}, {{2, {1, 0, -1}}, one})
      .diagram(scalars, scalars, {1, 0, 3, 2}, {{2, {-1, 1, 0}}, one})
      .add_to(sums, owners);

  std::map<LegSpecies, Coefficients> result;
  for (const auto& [legs, tallies] : sums) {
    Coefficients coefficients{};
    std::ranges::transform(tallies, coefficients.begin(), &Tally<double>::value);
    if (coefficients != Coefficients{}) {
      result[legs] = coefficients;
    }
  }
  return result;
}

}  // namespace wallflow::theories
