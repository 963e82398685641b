#include "gauge_theory.hpp"

#include <algorithm>
#include <cmath>
#include <numbers>

#include "screening.hpp"
#include "splitting.hpp"
#include "wallflow/internal/text.hpp"

namespace wallflow::theories {

/// At one loop, d(1/g²)/d ln μ = b/8π², with b = 11C_A/3 − 2T/3 for Weyl fermions − T/6 for real
/// scalars. A multiplet's T is the sum of its states' Casimirs over the group's dimension.
void GaugeTheory::run_couplings() {
  const Plasma plasma(lagrangian_);
  for (std::size_t g = 0; g < lagrangian_.groups().size(); ++g) {
    const Group& group = lagrangian_.groups()[g];
    const double dimension = group.n == 1 ? 1 : static_cast<double>(group.n * group.n - 1);
    double b_g2 = 0;
    for (std::size_t n = 0; n < plasma.size(); ++n) {
      const Sort sort = plasma.sorts[n];
      b_g2 += (sort == Sort::vector    ? 11.0 / 3
               : sort == Sort::fermion ? -2.0 / 3
                                       : -1.0 / 6) *
              plasma.casimirs[n][g] / dimension;
    }
    const double fall = 1 + b_g2 * std::log(*scale_) / (8 * std::numbers::pi * std::numbers::pi);
    if (!(fall > 0)) {
      throw InputError("at this scale " + internal::in_quotes(group.name) +
                       " is past its Landau pole");
    }
    lagrangian_.set_coupling(g, group.coupling / std::sqrt(fall));
  }
}

void GaugeTheory::prepare(const Context& context) {
  lagrangian_ = write(context);
  if (*scale_ != 1) {
    run_couplings();
  }
  plasma_ = std::make_shared<const Plasma>(lagrangian_, *screening_);
  for (std::size_t n = 0; n < plasma_->size(); ++n) {
    if (const double mass2 = plasma_->mass2[n]; !std::isfinite(mass2 * mass2)) {
      throw InputError("the couplings are too large: the thermal mass of " +
                       internal::in_quotes(lagrangian_.field_of(n).name) + " is not finite");
    }
  }
  if (const auto& mixed = plasma_->mixed; !mixed.empty()) {
    context.warn("the plasma mixes " + internal::in_quotes(lagrangian_.name_of(mixed[0])) +
                 " with " + internal::in_quotes(lagrangian_.name_of(mixed[1])) +
                 ", but screening and splitting take only the diagonal of their thermal mass "
                 "matrix; write the fields in the basis that makes it diagonal");
  }
}

/// A name for the states of its field that collide as this one does.
std::string GaugeTheory::name_of_its_like(std::size_t state) const {
  const std::string& field = lagrangian_.field_of(state).name;
  std::vector<std::size_t> like = select(field);
  const std::size_t dropped =
      std::erase_if(like, [&](std::size_t n) { return !plasma_->alike(n, state); });
  for (const auto& [name, states] : lagrangian_.aliases()) {
    if (states == like) {
      return name;
    }
  }
  std::vector<std::string> parts;
  for (const std::size_t n : like) {
    const std::string name = lagrangian_.name_of(n, false);
    parts.insert(parts.end(), std::ranges::count(parts, name) == 0 ? 1 : 0, name);
  }
  return dropped == 0       ? field
         : parts.size() > 2 ? parts.front() + "…" + parts.back()
                            : internal::join(parts, "+");
}

std::vector<FieldState> GaugeTheory::states() const {
  std::vector<FieldState> all;
  for (std::size_t n = 0; n < plasma_->size(); ++n) {
    const Sort sort = plasma_->sorts[n];
    all.push_back({lagrangian_.name_of(n), name_of_its_like(n),
                   sort == Sort::fermion ? Statistics::fermion : Statistics::boson,
                   plasma_->helicities(n), plasma_->mass2[n],
                   sort == Sort::vector ? 2 * plasma_->mass2[n] : 0});
  }
  return all;
}

Interactions GaugeTheory::interactions(std::span<const SpeciesInfo> species,
                                       std::span<const std::size_t> owners) const {
  return {screened_processes(*plasma_, species, owners),
          gauge_splittings(*plasma_, species, owners)};
}

}  // namespace wallflow::theories
