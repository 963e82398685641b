#include "medium.hpp"

#include <algorithm>

#include "wallflow/internal/equilibrium.hpp"

namespace wallflow::full {

Medium::Medium(const Problem& problem, std::size_t species, std::shared_ptr<const Mesh> mesh,
               const NodalRates& rates, const Levels& levels)
    : mesh_(std::move(mesh)),
      particle_(problem.species[species]),
      radial_basis_(HeatedBasis::of(particle_.statistics, levels.shape)),
      pinned_(problem.collisions->vanishes_at_rest(species)),
      aberration_(levels.aberration()),
      flow_(problem.flow),
      kinematics_(problem.collisions->kinematics()),
      loss_(loss_curves(rates, species, &Rates::loss)) {
  const std::vector<double>& edges = mesh_->edges;
  loss_.resize(mesh_->size());
  for (const double z : edges) {
    edge_mass2_.push_back(std::max(particle_.mass2(mesh_->in_wall(z)).value, 0.0));
  }
  for (std::size_t e = 0; e < mesh_->size(); ++e) {
    const double heavy_end = edge_mass2_[e + 1] > edge_mass2_[e] ? 1 - 1e-6 : 1e-6;
    heavy_slope_.push_back(std::abs(mass2(e, edges[e] + heavy_end * mesh_->length(e)).slope));
    nodes_.push_back(stations(e, mesh_->nodes(e)));
    nodes_.back().on_nodes = true;

    Nodal force{};
    for (const double half : {0.0, 0.5}) {
      for (std::size_t n = 0; n < node_count; ++n) {
        const double x = half + gauss_x[n] / 2;
        force +=
            lagrange(x) * (gauss_weight[n] / 2 * mass2(e, edges[e] + x * mesh_->length(e)).slope);
      }
    }
    force_.push_back(force * (particle_.states * mesh_->length(e)));
  }
}

Sloped Medium::mass2(std::size_t element, double z) const {
  const auto [least, most] = std::minmax(edge_mass2_[element], edge_mass2_[element + 1]);
  if (z != mesh_->in_wall(z)) {
    return {least, 0};
  }
  const Sloped exact = particle_.mass2(z);
  return {std::clamp(exact.value, least, most), exact.slope};
}

double Medium::thickness(std::size_t element) const {
  constexpr double thermal = 3;  // p̄/T
  const Stations& at = nodes_[element];
  return mesh_->length(element) * loss_[element](uniform(thermal))[0] /
         (thermal * (at.beta_gamma[0] + at.beta_gamma_v[0]));
}

Stations Medium::stations(std::size_t element, const Nodal& z) const {
  Stations result{.element = element};
  Stencil rows{};
  for (std::size_t n = 0; n < node_count; ++n) {
    rows[n] = mesh_->interpolation(element, z[n]);
    const Sloped m2 = mass2(element, z[n]);
    result.mass2[n] = m2.value;
    result.mass2_slope[n] = m2.slope;

    const double inside = mesh_->in_wall(z[n]);
    const double varies = inside == z[n] ? 1 : 0;
    const auto [temperature, v] = flow_(inside);
    const double gamma = internal::lorentz_factor(v.value);
    const double beta_gamma = gamma / temperature.value;
    const double slope =
        beta_gamma * (gamma * gamma * v.value * v.slope - temperature.slope / temperature.value);
    result.temperature[n] = temperature.value;
    result.beta_gamma[n] = beta_gamma;
    result.beta_gamma_slope[n] = varies * slope;
    result.beta_gamma_v[n] = beta_gamma * v.value;
    result.beta_gamma_v_slope[n] = varies * (slope * v.value + beta_gamma * v.slope);
  }
  result.interpolation = transposed(rows);
  return result;
}

std::vector<LossCurve> loss_curves(const NodalRates& rates, std::size_t species,
                                   std::vector<std::vector<double>> Rates::*table) {
  std::vector<LossCurve> curves;
  for (std::size_t first = 0; first < rates.size(); first += node_count) {
    if (first > 0 && rates[first - node_count] == rates[first + node_count - 1]) {
      curves.push_back(curves.back());
      continue;
    }
    std::array<std::span<const double>, node_count> tables;
    for (std::size_t n = 0; n < node_count; ++n) {
      tables.at(n) = (*rates[first + n].*table)[species];
    }
    curves.emplace_back(tables);
  }
  return curves;
}

}  // namespace wallflow::full
