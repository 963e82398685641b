#include "gauge_theory.hpp"

#include <algorithm>
#include <cmath>

#include "screening.hpp"
#include "splitting.hpp"
#include "wallflow/internal/text.hpp"

namespace wallflow::theories {

void GaugeTheory::prepare(const Context& context) {
  lagrangian_ = write(context);
  plasma_ = std::make_shared<const Plasma>(lagrangian_);
  for (std::size_t n = 0; n < plasma_->size(); ++n) {
    if (const double mass2 = plasma_->mass2[n]; !std::isfinite(mass2 * mass2)) {
      throw InputError("the couplings are too large: the thermal mass of " +
                       internal::in_quotes(lagrangian_.field_of(n).name) + " is not finite");
    }
  }
  if (const auto& mixed = plasma_->mixed; !mixed.empty()) {
    context.warn(
        "the plasma mixes " + internal::in_quotes(lagrangian_.name_of(mixed[0])) + " with " +
        internal::in_quotes(lagrangian_.name_of(mixed[1])) +
        ", but screening and splitting take only the diagonal of their thermal mass matrix");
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
