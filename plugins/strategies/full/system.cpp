#include "system.hpp"

#include <algorithm>
#include <utility>

#include "momenta.hpp"

namespace wallflow::full {
namespace {

/// Γ → 2Γ(1 + Γ)⁻¹
void bound_rates(internal::Matrix& gamma) {
  internal::Matrix inverse = internal::Matrix::identity(gamma.rows());
  for (std::size_t i = 0; i < gamma.rows(); ++i) {
    gamma(i, i) += 1;
  }
  internal::LU(gamma).solve(inverse);
  for (std::size_t j = 0; j < gamma.cols(); ++j) {
    for (std::size_t i = 0; i < gamma.rows(); ++i) {
      gamma(i, j) = (i == j ? 2 : 0) - 2 * inverse(i, j);
    }
  }
}

}  // namespace

System::System(const Problem& problem, std::vector<std::size_t> species, bool collide,
               std::shared_ptr<const Mesh> mesh, const Levels& levels)
    : problem_(problem),
      species_(std::move(species)),
      mesh_(std::move(mesh)),
      shape_(levels.shape),
      stiff_(levels.stiff) {
  if (collide) {
    rates_ = rates_on_nodes(levels);
  }
  for (const std::size_t s : species_) {
    const auto& medium =
        media_.emplace_back(std::make_shared<Medium>(problem, s, mesh_, rates_, levels));
    Momenta momenta = choose_momenta(*medium, levels);
    transports_.emplace_back(medium, trace_paths(*medium, momenta.labels, momenta.grading),
                             std::move(momenta.transverse));
  }
  if (collide) {
    expand_gain(levels);
  }
}

NodalRates System::rates_on_nodes(const Levels& levels) const {
  std::vector<double> z;
  for (std::size_t e = 0; e < mesh_->size(); ++e) {
    for (std::size_t n = 0; n < node_count; ++n) {
      z.push_back(mesh_->in_wall(mesh_->nodes(e)[n]));
    }
  }
  NodalRates rates = problem_.collisions->along(problem_, z, levels.resolution());
  std::shared_ptr<const Rates> original;
  for (std::size_t n = 0; levels.peaked && n < rates.size(); ++n) {
    const bool repeated = std::exchange(original, rates[n]) == rates[n];
    rates[n] = repeated ? rates[n - 1]
                        : std::make_shared<const Rates>(
                              without_forward_peak(problem_, species_, collision_masses(n),
                                                   *original, levels.typical_harmonic(), shape_));
  }
  return rates;
}

std::vector<double> System::collision_masses(std::size_t node) const {
  const double z = mesh_->in_wall(mesh_->nodes(node / node_count)[node % node_count]);
  return full::collision_masses(problem_, species_, z);
}

void System::set_basis(const Levels& levels) {
  rates_ = rates_on_nodes(levels);
  expand_gain(levels);
}

void System::expand_gain(const Levels& levels) {
  size_ = levels.basis_size();
  zoomed_ = levels.zoom > 1 ? zoomed_harmonics(levels) : internal::Matrix();
  factors_.clear();
  for (std::size_t s = 0; s < species_.size(); ++s) {
    factors_.push_back(gram_factors(transports_[s], basis(s)));
  }
  relaxation_.clear();
  for (std::size_t n = 0; n < rates_.size(); ++n) {
    if (n > 0 && rates_[n] == rates_[n - 1]) {
      relaxation_.push_back(relaxation_.back());
      continue;
    }
    Relaxation gamma = relaxation(problem_, species_, collision_masses(n), *rates_[n],
                                  {size_.radial, levels.harmonics()}, shape_);
    if (stiff_) {
      std::ranges::for_each(gamma, bound_rates);
    }
    relaxation_.push_back(std::make_shared<Relaxation>(std::move(gamma)));
  }
}

Buffer<Nodal> System::scatter(const Buffer<Nodal>& u, std::size_t angular) const {
  const bool zoomed = zoomed_.rows() > 0;
  Buffer<Nodal> result = zoomed ? Buffer<Nodal>(u.size(), Nodal{}) : u;
  const std::size_t radial = size_.radial;
  const std::size_t rows = species_.size() * radial;
  Buffer<Nodal> local(rows);
  Buffer<Nodal> gain(rows);
  internal::tuned([&] {
    for (std::size_t e = 0; e < mesh_->size(); ++e) {
      for (std::size_t l = 0; l < (zoomed ? zoomed_.rows() : angular); ++l) {
        // Calls visit(share, place in u, place in `local`) for the moments that hold this harmonic.
        const auto for_each_share = [&](const auto& visit) {
          for (std::size_t a = zoomed ? 0 : l; a < (zoomed ? size_.angular : l + 1); ++a) {
            for (std::size_t s = 0; s < species_.size(); ++s) {
              for (std::size_t i = 0; i < radial; ++i) {
                visit(zoomed ? zoomed_(l, a) : 1, offset(s, e) + a * radial + i, s * radial + i);
              }
            }
          }
        };
        std::ranges::fill(local, Nodal{});
        for_each_share(
            [&](double share, std::size_t n, std::size_t row) { local[row] += share * u[n]; });
        const auto gamma = [&](std::size_t node) { return relaxation_at(e, node)[l].data(); };
        const std::array<const double*, node_count> at{gamma(0), gamma(1), gamma(2), gamma(3)};
        for (std::size_t row = 0; row < rows; ++row) {
          Nodal total{};
          for (std::size_t j = 0, n = row * rows; j < rows; ++j, ++n) {
            total += at[0] == at[3] ? at[0][n] * local[j]
                                    : Nodal{at[0][n], at[1][n], at[2][n], at[3][n]} * local[j];
          }
          gain[row] = zoomed ? local[row] - total : -total;
        }
        for_each_share(
            [&](double share, std::size_t n, std::size_t row) { result[n] += share * gain[row]; });
      }
    }
  });
  return result;
}

std::vector<Buffer<Nodal>> System::sweep(const Buffer<Nodal>& u, bool driven) {
  scattered_ = scatter(u, size_.angular);
  const std::size_t count = size_.count();
  std::vector<Buffer<Nodal>> gains;
  for (std::size_t s = 0; s < species_.size(); ++s) {
    auto& gain =
        gains.emplace_back(scattered_.data() + offset(s, 0), scattered_.data() + offset(s + 1, 0));
    for (std::size_t e = 0; count > 0 && e < mesh_->size(); ++e) {
      gram_factor(s, e).solve_transposed(&gain[e * count]);
    }
    transports_[s].sweep(basis(s), gain, driven);
  }
  return gains;
}

Buffer<Nodal> System::gain_moments() const {
  Buffer<Nodal> result(offset(species_.size(), 0));
  for (std::size_t s = 0; s < species_.size(); ++s) {
    transports_[s].project(basis(s), std::span(result).subspan(offset(s, 0), offset(1, 0)));
    for (std::size_t e = 0; e < mesh_->size(); ++e) {
      gram_factor(s, e).solve(&result[offset(s, e)]);
    }
  }
  for (std::size_t n = 0; stiff_ && n < result.size(); ++n) {
    result[n] = 2 * result[n] - scattered_[n];
  }
  return result;
}

Buffer<Nodal> System::adopt(const GainMoments& other, double stretch) const {
  Buffer<Nodal> u(offset(species_.size(), 0), Nodal{});
  if (other.values.empty()) {
    return u;
  }
  const Nodal norm = sqrt(gauss_weight);  // of each node's cubic
  for (std::size_t e = 0; e < mesh_->size(); ++e) {
    for (std::size_t n = 0; n < node_count; ++n) {
      const double z = mesh_->nodes(e)[n] / stretch;
      const std::size_t old_element = other.mesh->element_at(z);
      const Nodal weights = other.mesh->interpolation(old_element, z) * norm[n] / norm;
      for (std::size_t s = 0; s < species_.size(); ++s) {
        const Nodal* old =
            &other.values[(s * other.mesh->size() + old_element) * other.size.count()];
        for (std::size_t l = 0; l < std::min(size_.angular, other.size.angular); ++l) {
          for (std::size_t i = 0; i < std::min(size_.radial, other.size.radial); ++i) {
            u[offset(s, e) + l * size_.radial + i][n] =
                sum(weights * old[l * other.size.radial + i]);
          }
        }
      }
    }
  }
  return u;
}

void System::damp_by_annihilation_alone() {
  // Averaged over momenta, an annihilation's gain term is as large as its loss term, and of the
  // same sign. So twice the loss leaves the least for the iteration.
  for (std::size_t s = 0; s < species_.size(); ++s) {
    transports_[s].lag_loss(loss_curves(rates_, species_[s], &Rates::annihilation_loss), 2);
  }
}

}  // namespace wallflow::full
