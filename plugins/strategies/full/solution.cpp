#include "solution.hpp"

#include <algorithm>
#include <numbers>

#include "wallflow/internal/equilibrium.hpp"

namespace wallflow::full {

SpeciesSolution::SpeciesSolution(const System& system, std::size_t s, Buffer<Nodal> gain)
    : medium_(system.medium(s)),
      size_(system.size()),
      gain_(std::move(gain)),
      moments_(system.transport(s).moments()) {
  const auto [lightest, heaviest] = std::ranges::minmax(medium_->edge_mass2());
  for (std::size_t e = 0; heaviest > lightest && e < moments_.size(); ++e) {
    const Nodal shares = medium_->force(e) * moments_[e].condensate;
    friction_ += sum(shares);
    gross_friction_ += sum(abs(shares));
    tilt_ += sum(shares * (2 * (medium_->nodes(e).mass2 - lightest) / (heaviest - lightest) - 1));
  }
}

bool SpeciesSolution::outside_box(double z) const {
  const Mesh& mesh = medium_->mesh();
  return mesh.boxed && (z < mesh.edges.front() || z > mesh.edges.back());
}

Moments SpeciesSolution::moments(double z) const {
  if (outside_box(z)) {
    return {};
  }
  const std::size_t element = medium_->mesh().element_at(z);
  const Nodal weights = medium_->mesh().interpolation(element, z);
  const NodalMoments& nodal = moments_[element];
  return {sum(weights * nodal.condensate), sum(weights * nodal.energy_flux),
          sum(weights * nodal.momentum_flux)};
}

double SpeciesSolution::delta_f(double z, double p_perp, double p_z) const {
  if (outside_box(z)) {
    return 0;
  }
  auto [path, segment] = trace_path_to(*medium_, z, p_z);
  Transport transport(medium_, std::move(path), {{p_perp, 0}});
  transport.sweep({medium_->radial_basis(), size_}, gain_, true);
  return transport.outflow(segment);
}

double SpeciesSolution::perturbation() const {
  using std::numbers::pi;
  const internal::Rule kinetic = internal::gauss(10, 0, 3.5);  // √((E − m)/T)
  const Mesh& mesh = medium_->mesh();
  double largest = 0;
  for (std::size_t e = 0; e < mesh.size(); ++e) {
    const Stations& at = medium_->nodes(e);
    for (std::size_t n = 0; !mesh.repeats(e) && n < node_count; ++n) {
      const double temperature = at.temperature[n];
      const double mass = std::sqrt(at.mass2[n]) / temperature;
      double density = 0;  // ∫ f/2E = ∫ p dE f/4π², in any frame
      for (const auto& [x, dx] : kinetic) {
        density += x * std::sqrt(x * x + 2 * mass) * 2 * x * dx / (4 * pi * pi) *
                   internal::occupation(medium_->particle().statistics, mass + x * x);
      }
      largest = std::max(largest, moments_[e].magnitude[n] / (density * temperature * temperature));
    }
  }
  return largest;
}

double GroupSolution::friction() const {
  double total = 0;
  for (const SpeciesSolution& solution : solutions) {
    total += solution.friction();
  }
  return total;
}

std::vector<SpeciesSolution> species_solutions(System& system, const Buffer<Nodal>& u) {
  std::vector<SpeciesSolution> solutions;
  for (Buffer<Nodal>& gain : system.sweep(u, true)) {
    solutions.emplace_back(system, solutions.size(), std::move(gain));
  }
  return solutions;
}

FullSolution::FullSolution(std::vector<GroupSolution> groups, double width, Diagnostics diagnostics)
    : groups_(std::move(groups)), width_(width), diagnostics_(std::move(diagnostics)) {
  for (const GroupSolution& group : groups_) {
    members_.resize(std::max(members_.size(), group.species.back() + 1));
    for (std::size_t s = 0; s < group.solutions.size(); ++s) {
      members_[group.species[s]] = {&group.solutions[s], group.errors[s]};
    }
  }
}

Estimate FullSolution::friction(std::size_t species) const {
  const auto [solution, error] = members_.at(species);
  return solution != nullptr ? Estimate{solution->friction(), error} : Estimate{};
}

Moments FullSolution::moments(std::size_t species, double z) const {
  const SpeciesSolution* solution = members_.at(species).solution;
  return solution != nullptr ? solution->moments(z) : Moments{};
}

double FullSolution::delta_f(std::size_t species, double z, double p_perp, double p_z) const {
  const SpeciesSolution* solution = members_.at(species).solution;
  return solution != nullptr ? solution->delta_f(z, p_perp, p_z) : 0;
}

Diagnostics FullSolution::diagnostics() const {
  Diagnostics result = diagnostics_;
  result.perturbation = 0;
  for (const Member& member : members_) {
    if (member.solution != nullptr) {
      result.perturbation = std::max(result.perturbation, member.solution->perturbation());
    }
  }
  return result;
}

}  // namespace wallflow::full
