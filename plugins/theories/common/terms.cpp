// A term's text → the one gauge-invariant polynomial in the states that it can mean.
#include <algorithm>
#include <cmath>
#include <numbers>
#include <numeric>
#include <utility>

#include "lagrangian.hpp"
#include "spelling.hpp"
#include "wallflow/internal/text.hpp"

namespace wallflow::theories {
namespace {

/// One entry of an invariant tensor: an index for each factor.
struct Contraction {
  std::array<std::size_t, 4> index = {};
  Complex value = 1;
};
using Tensor = std::vector<Contraction>;

struct BoundFactor {
  const Field* field;
  std::vector<std::size_t> states;
  bool conjugate;
  bool has_copies;
};

Polynomial times(const Polynomial& left, const Polynomial& right) {
  Polynomial product;
  for (const auto& [a, x] : left) {
    for (const auto& [b, y] : right) {
      Monomial both;
      std::ranges::merge(a, b, std::back_inserter(both));
      product[both] += x * y;
    }
  }
  return product;
}

Polynomial conjugated(const Lagrangian& lagrangian, const Polynomial& polynomial) {
  Polynomial result;
  for (const auto& [states, value] : polynomial) {
    Monomial monomial = states;
    for (std::size_t& n : monomial) {
      n = n >= max_components ? n - max_components
                              : n + (lagrangian.field_of(n).fermion() ? max_components : 0);
    }
    std::ranges::sort(monomial);
    result[monomial] = std::conj(value);
  }
  return result;
}

void drop_zeros(Polynomial& polynomial) {
  std::erase_if(polynomial, [](const auto& entry) { return std::abs(entry.second) < 1e-12; });
}

bool same_polynomial(const Polynomial& a, const Polynomial& b) {
  return std::ranges::equal(a, b, [](const auto& x, const auto& y) {
    return x.first == y.first && std::abs(x.second - y.second) < 1e-12;
  });
}

/// The product of the adjoints' matrices Φ^a T^a, between two `ends` or else under a trace.
Tensor chain(std::size_t n, const std::vector<Rep>& reps, const std::vector<std::size_t>& adjoints,
             std::vector<std::size_t> ends) {
  struct Walk {
    std::size_t from, to;
    Contraction entry = {};
  };
  std::vector<Walk> walks;
  for (std::size_t i = 0; i < n; ++i) {
    walks.push_back({i, i});
  }
  const std::vector<Generator> t = generators(Rep::fundamental, n);
  for (const std::size_t factor : adjoints) {
    for (const Walk& walk : std::exchange(walks, {})) {
      for (std::size_t a = 0; a < t.size(); ++a) {
        for (const auto& [row, column, value] : t[a]) {
          if (row == walk.to) {
            Contraction& entry = walks.emplace_back(Walk{walk.from, column, walk.entry}).entry;
            entry.index.at(factor) = a;
            entry.value *= value;
          }
        }
      }
    }
  }
  if (!ends.empty() && reps[ends[0]] == Rep::fundamental && reps[ends[1]] != Rep::fundamental) {
    std::swap(ends[0], ends[1]);
  }
  Tensor tensor;
  for (auto [from, to, entry] : walks) {
    if (!ends.empty()) {
      // Two like doublets are joined by ε, with ε₁₂ = 1.
      const bool left = reps[ends[0]] == Rep::fundamental;
      const bool right = reps[ends[1]] == Rep::antifundamental;
      entry.index.at(ends[0]) = left ? 1 - from : from;
      entry.index.at(ends[1]) = right ? 1 - to : to;
      entry.value *= (left && from == 0) || (right && to == 1) ? -1 : 1;
    }
    tensor.insert(tensor.end(), !ends.empty() || from == to ? 1 : 0, entry);
  }
  return tensor;
}

Tensor levi_civita(const std::vector<std::size_t>& ends) {
  std::vector<std::size_t> order(ends.size());
  std::iota(order.begin(), order.end(), 0);
  Tensor tensor;
  do {
    Contraction& entry = tensor.emplace_back();
    for (std::size_t i = 0; i < order.size(); ++i) {
      entry.index.at(ends[i]) = order[i];
      for (std::size_t j = 0; j < i; ++j) {
        entry.value *= order[j] > order[i] ? -1 : 1;
      }
    }
  } while (std::ranges::next_permutation(order).found);
  return tensor;
}

Tensor kronecker(std::size_t size, const std::vector<std::size_t>& pair) {
  Tensor tensor(size);
  for (std::size_t i = 0; i < size; ++i) {
    tensor[i].index.at(pair[0]) = tensor[i].index.at(pair[1]) = i;
  }
  return tensor;
}

Tensor invariant(const Group& group, const std::vector<Rep>& reps, bool trace, bool whole) {
  std::vector<std::size_t> adjoints;
  std::vector<std::size_t> ends;
  long ality = 0;
  for (std::size_t f = 0; f < reps.size(); ++f) {
    if (reps[f] != Rep::singlet) {
      (reps[f] == Rep::adjoint ? adjoints : ends).push_back(f);
      ality += reps[f] == Rep::fundamental ? 1 : reps[f] == Rep::antifundamental ? -1 : 0;
    }
  }
  if (ality % static_cast<long>(group.n) != 0 || (ends.empty() && adjoints.size() == 1)) {
    throw InputError((whole ? "the term" : "one of the term's brackets, or what is outside them,") +
                     (" is not gauge invariant under " + internal::in_quotes(group.name)));
  }
  if (ends.size() == 2 || (ends.empty() && trace && !adjoints.empty())) {
    return chain(group.n, reps, adjoints, ends);
  }
  if (ends.empty() && adjoints.size() <= 2) {
    return adjoints.empty() ? Tensor(1) : kronecker(dimension(Rep::adjoint, group.n), adjoints);
  }
  if (adjoints.empty() && ends.size() == group.n && ality != 0) {
    return levi_civita(ends);
  }
  throw InputError("the indices of " + internal::in_quotes(group.name) +
                   " can be contracted in more than one way: pair them in brackets, as in "
                   "(conj(A) B) (conj(B) A) or |A|^4, or put adjoints under tr(…)");
}

/// A field with copies is summed over them, against the one other in its bracket.
Tensor over_copies(const std::vector<BoundFactor>& factors) {
  std::vector<std::size_t> pair;
  Contraction fixed;
  for (std::size_t f = 0; f < factors.size(); ++f) {
    pair.insert(pair.end(), factors[f].has_copies ? 1 : 0, f);
  }
  if (pair.empty()) {
    return {fixed};
  }
  const Field& first = *factors[pair[0]].field;
  if (pair.size() != 2 || first.copies != factors[pair[1]].field->copies) {
    throw InputError(internal::in_quotes(first.name) + " has copies: name one, as in " +
                     first.name + "[1], or bracket it with just one field that has as many");
  }
  return kronecker(first.copies, pair);
}

Polynomial component_of(const Lagrangian& lagrangian, const BoundFactor& factor, std::size_t copy,
                        std::size_t index) {
  Polynomial sum;
  for (const std::size_t n : factor.states) {
    const Component& own = lagrangian.components()[n];
    if (own.index != index || (factor.has_copies && own.copy != copy)) {
      continue;
    }
    const bool dotted = factor.field->fermion() && own.right_handed != factor.conjugate;
    const Complex phase = own.imaginary ? Complex(0, factor.conjugate ? -1 : 1) : 1;
    sum[{n + (dotted ? max_components : 0)}] =
        factor.field->spin == Spin::scalar ? phase / std::numbers::sqrt2 : 1;
  }
  return sum;
}

Polynomial contract(const Lagrangian& lagrangian, const std::vector<BoundFactor>& factors,
                    bool trace, bool whole) {
  Tensor tensor(1);
  for (std::size_t g = 0; g < lagrangian.groups().size(); ++g) {
    std::vector<Rep> reps;
    for (const BoundFactor& factor : factors) {
      const Rep rep = factor.field->under(g).rep;
      reps.push_back(factor.conjugate ? conjugate(rep) : rep);
    }
    const Tensor own = invariant(lagrangian.groups()[g], reps, trace, whole);
    for (const Contraction& before : std::exchange(tensor, {})) {
      for (const Contraction& entry : own) {
        Contraction& both = tensor.emplace_back(before);
        both.value *= entry.value;
        for (std::size_t f = 0; f < factors.size(); ++f) {
          both.index.at(f) += entry.index.at(f) * lagrangian.stride(*factors[f].field, g);
        }
      }
    }
  }
  Polynomial sum;
  for (const Contraction& copies : over_copies(factors)) {
    for (const Contraction& entry : tensor) {
      Polynomial product{{{}, entry.value}};
      for (std::size_t f = 0; f < factors.size(); ++f) {
        product = times(
            product, component_of(lagrangian, factors[f], copies.index.at(f), entry.index.at(f)));
      }
      for (const auto& [monomial, value] : product) {
        sum[monomial] += value;
      }
    }
  }
  return sum;
}

BoundFactor bind_factor(const Lagrangian& lagrangian, const Factor& factor) {
  const std::vector<std::size_t> states = lagrangian.select(factor.name);
  const Field& field = lagrangian.field_of(states.front());
  const std::size_t bracket = factor.name.find('[');
  if (field.spin == Spin::vector || lagrangian.aliases().contains(factor.name.substr(0, bracket)) ||
      factor.name.find_first_not_of("[] 0123456789", bracket) != std::string::npos) {
    throw InputError(internal::in_quotes(factor.name) +
                     " is not a whole multiplet of fermions or scalars, so no term can hold it");
  }
  return {&field, states, factor.conjugate, field.copies > 1 && bracket == std::string::npos};
}

void check_content(const Lagrangian& lagrangian, const Spelling& spelling, bool yukawa) {
  std::array<int, 2> counts{};  // of scalars and of fermions
  std::vector<double> charges(lagrangian.groups().size());
  for (const Bracket& bracket : spelling.brackets) {
    for (const Factor& factor : bracket.factors) {
      const Field& field = *bind_factor(lagrangian, factor).field;
      ++counts.at(field.fermion() ? 1 : 0);
      for (std::size_t g = 0; g < charges.size(); ++g) {
        charges[g] += (factor.conjugate != bracket.conjugate ? -1 : 1) * field.under(g).value;
      }
    }
  }
  if (counts != (yukawa ? std::array{1, 2} : std::array{4, 0})) {
    throw InputError(yukawa ? "a Yukawa term has two fermions and one scalar"
                            : "a quartic term has four scalars. Collisions are among massless "
                              "fields, so leave out masses and cubic terms");
  }
  for (std::size_t g = 0; g < charges.size(); ++g) {
    if (std::abs(charges[g]) > 1e-9) {
      throw InputError("the term is not gauge invariant under " +
                       internal::in_quotes(lagrangian.groups()[g].name) +
                       ": its charges add up to " + internal::rounded(charges[g]));
    }
  }
}

}  // namespace

void Lagrangian::add_term(const std::string& term, double coupling, bool yukawa) {
  const Spelling spelling = read_term(term);
  check_content(*this, spelling, yukawa);
  Polynomial whole{{{}, spelling.imaginary ? Complex(0, 1) : 1}};
  for (const Bracket& bracket : spelling.brackets) {
    std::vector<BoundFactor> factors;
    for (const Factor& factor : bracket.factors) {
      factors.push_back(bind_factor(*this, factor));
    }
    const Polynomial own = contract(*this, factors, bracket.trace, spelling.brackets.size() == 1);
    whole = times(whole, bracket.conjugate ? conjugated(*this, own) : own);
  }
  std::erase_if(whole, [](const auto& entry) {
    return std::ranges::count_if(entry.first, [](std::size_t n) { return n >= max_components; }) ==
           1;
  });
  if (whole.empty()) {
    throw InputError(
        "the term is not Lorentz invariant: its fermions must be of one hand, and "
        "bar(…) turns a hand over");
  }
  drop_zeros(whole);
  if (const Polynomial other = conjugated(*this, whole); !same_polynomial(whole, other)) {
    for (const auto& [monomial, value] : other) {
      whole[monomial] += value;
    }
    drop_zeros(whole);
  }
  if (whole.empty()) {
    throw InputError(
        "the term vanishes, once its indices are contracted and its conjugate is added");
  }
  for (const auto& [text, earlier] : written_) {
    if (same_polynomial(whole, earlier)) {
      throw InputError("the theory has this term already, as " + internal::in_quotes(text) +
                       ". A term's conjugate is added by itself");
    }
  }
  for (const auto& [monomial, value] : whole) {
    terms_[monomial] += coupling * value;
  }
  written_[term] = std::move(whole);
}

}  // namespace wallflow::theories
