#include "transport.hpp"

#include <algorithm>

#include "parallel.hpp"
#include "wallflow/internal/equilibrium.hpp"

namespace wallflow::full {
namespace {

/// Beyond this many T the plasma holds less than e⁻³⁰⁰, and exponentials would underflow.
constexpr double empty_plasma = 300;

/// Collisionless trapped particles take the limit of a slow, even relaxation: this much a round.
constexpr double faint_depth = 1e-7;

Step make_step(bool forward) {
  Step step{.entry = lagrange(forward ? 0 : 1), .exit = lagrange(forward ? 1 : 0)};
  for (std::size_t m = 0; m < node_count; ++m) {
    // The five-point difference is exact for a cubic.
    const auto difference = [&](double h) {
      return lagrange(gauss_x[m] + h) - lagrange(gauss_x[m] - h);
    };
    const Nodal slopes = (8 * difference(0.25) - difference(0.5)) / (forward ? 3 : -3);
    for (std::size_t n = 0; n < node_count; ++n) {
      step.derivative[n][m] = step.exit[n] * step.exit[m] - gauss_weight[m] * slopes[n];
    }
  }
  return step;
}

/// Solves (derivative + diagonal(depth)) f = x, with one system in each lane and one node in each
/// entry. The matrix is dissipative, and needs no pivoting.
Stencil solve_four(const Stencil& derivative, const Stencil& depth, Stencil x) {
  std::array<Stencil, node_count> a;
  for (std::size_t n = 0; n < node_count; ++n) {
    for (std::size_t m = 0; m < node_count; ++m) {
      a[n][m] = m == n ? derivative[n][m] + depth[n] : uniform(derivative[n][m]);
    }
  }
#pragma GCC unroll 4
  for (std::size_t n = 0; n < node_count; ++n) {
    a[n][n] = 1 / a[n][n];
#pragma GCC unroll 4
    for (std::size_t row = n + 1; row < node_count; ++row) {
      const Nodal factor = a[row][n] * a[n][n];
      for (std::size_t m = n + 1; m < node_count; ++m) {
        a[row][m] -= factor * a[n][m];
      }
      x[row] -= factor * x[n];
    }
  }
#pragma GCC unroll 4
  for (std::size_t n = node_count; n-- > 0;) {
    for (std::size_t m = n + 1; m < node_count; ++m) {
      x[n] -= a[n][m] * x[m];
    }
    x[n] *= a[n][n];
  }
  return x;
}

}  // namespace

const Step& Step::of(bool forward) {
  alignas(64) static const std::array<Step, 2> steps{make_step(false), make_step(true)};
  return steps[forward ? 1 : 0];
}

Transport::Transport(std::shared_ptr<const Medium> medium, Paths paths, internal::Rule transverse)
    : medium_(std::move(medium)), paths_(std::move(paths)), transverse_(std::move(transverse)) {
  lay_out();
  for_each_segment(nullptr,
                   [&](std::size_t segment, const LossCurve& loss) { fill(segment, loss); });
  close_loops();
}

/// Calls work(n) for each n, on several threads if there are enough cells to be worth waking them.
template <class Work>
void Transport::spread(std::size_t count, const Work& work) const {
  const auto range = [&](std::size_t from, std::size_t to) {
    for (std::size_t n = from; n < to; ++n) {
      work(n);
    }
  };
  depth_.size() > 4000 ? in_parallel(count, range) : range(0, count);
}

/// Calls visit(segment, σ at its stations), from `curves` or else from the medium's.
template <class Visit>
void Transport::for_each_segment(const std::vector<LossCurve>* curves, Visit visit) const {
  spread(paths_.segments.size(), [&](std::size_t s) {
    const Stations& at = paths_.stations[paths_.segments[s].stations];
    const LossCurve& loss = curves != nullptr ? (*curves)[at.element] : medium_->loss(at.element);
    if (at.on_nodes || medium_->kinematics() != Kinematics::massive) {
      visit(s, loss);
    } else {
      visit(s, loss.moved(at.interpolation));
    }
  });
}

void Transport::lay_out() {
  blocks_.resize(paths_.stations.size());
  for (const Segment& segment : paths_.segments) {
    first_cell_.push_back(blocks_[segment.stations].count);
    blocks_[segment.stations].count += transverse_.size();
  }
  element_blocks_.resize(medium_->mesh().size());
  std::vector<std::size_t> padding;
  std::size_t cells = 0;
  for (std::size_t b = 0; b < blocks_.size(); ++b) {
    Block& block = blocks_[b];
    for (block.first = cells; block.count % batch != 0; ++block.count) {
      padding.push_back(block.first + block.count);
    }
    cells += block.count;
    if (block.count > 0) {
      element_blocks_[paths_.stations[b].element].push_back(b);
    }
  }
  for (std::size_t s = 0; s < first_cell_.size(); ++s) {
    first_cell_[s] += blocks_[paths_.segments[s].stations].first;
  }
  if (cells * 8 * sizeof(Nodal) > most_bytes) {
    throw TooLarge();
  }
  momenta_.resize(cells);
  per_energy_.resize(cells);
  for (auto* column : {&weight_, &test_, &depth_, &source_, &delta_f_}) {
    column->resize(cells);
    for (const std::size_t c : padding) {
      (*column)[c] = Nodal{};
      momenta_[c] = PlasmaMomentum{};
    }
  }
  if (medium_->kinematics() == Kinematics::paper) {
    massless_momenta_.assign(cells, PlasmaMomentum{});
    massless_weight_.assign(cells, Nodal{});
  }
}

void Transport::fill(std::size_t segment, const LossCurve& loss) {
  const Segment& path = paths_.segments[segment];
  const Stations& at = paths_.stations[path.stations];
  const double sign = internal::sign_of(medium_->particle().statistics);
  const double states = medium_->particle().states;
  const HeatedBasis& basis = medium_->radial_basis();
  const double beta = medium_->aberration();
  const Kinematics kinematics = medium_->kinematics();
  internal::tuned([&] {
    const auto response = [&](const Nodal& energy) {
      const Nodal boltzmann = exp(-min(energy, empty_plasma));
      const Nodal denominator = 1 + sign * boltzmann;
      return boltzmann / (denominator * denominator);
    };
    const auto weight = [&](const Nodal& energy) {
      Nodal result = response(energy);
      if (basis.cutoff > 0) {
        result /= 1 + basis.cutoff * basis.cutoff / (energy * energy);
      }
      if (basis.tail_weight > 0) {
        const Nodal ratio = energy / basis.tail_energy;
        result += basis.tail_weight * exp(-min(ratio * ratio, empty_plasma));
      }
      return result;
    };
    const auto taper = [&](const Nodal& p) {
      return each(p, [&](double x) { return basis.taper(x); });
    };
    const auto in_basis = [&](const Nodal& radial, const Nodal& p_z, const Nodal& p) {
      return PlasmaMomentum{
          each(min(radial, empty_plasma), [&](double x) { return basis.coordinate(x); }),
          (p_z + beta * p) / (p + beta * p_z)};
    };
    const Nodal beta2 = 1 / (at.temperature * at.temperature);
    for (std::size_t j = 0; j < transverse_.size(); ++j) {
      const std::size_t c = first_cell_[segment] + j;
      const double p_perp2 = transverse_[j].x * transverse_[j].x;
      const double energy = std::sqrt(path.k2 + p_perp2);
      // In the plasma's frame, and in units of its temperature.
      const Nodal bar_energy = at.beta_gamma * energy - at.beta_gamma_v * path.p_z;
      const Nodal bar_p_z = at.beta_gamma * path.p_z - at.beta_gamma_v * energy;
      const Nodal bar_p = sqrt(bar_p_z * bar_p_z + p_perp2 * beta2 + 1e-18);
      // Where σ and the radial functions are taken.
      const Nodal radial = kinematics == Kinematics::paper ? bar_energy : bar_p;
      const Nodal sigma = loss(radial);
      momenta_[c] = in_basis(radial, bar_p_z, bar_p);
      depth_[c] = path.d_tau * at.temperature * at.temperature * sigma;
      weight_[c] = weight(kinematics == Kinematics::massless ? bar_p : bar_energy);

      source_[c] = path.d_tau * response(bar_energy) *
                   (at.beta_gamma_v * at.mass2_slope / 2 +
                    path.p_z * (at.beta_gamma_slope * energy - at.beta_gamma_v_slope * path.p_z));
      per_energy_[c] = transverse_[j].weight / energy;
      const double measure = states * path.k_dk * per_energy_[c];
      test_[c] =
          kinematics == Kinematics::massless ? measure * bar_energy / bar_p : uniform(measure);
      if (kinematics == Kinematics::paper) {
        // The moments are ∫ d³k/|k| σ(k̄) B δf, for a massless particle of this momentum k.
        const Nodal k = sqrt(path.p_z * path.p_z + p_perp2 + 1e-18);
        const Nodal bar_k = at.beta_gamma * k - at.beta_gamma_v * path.p_z;
        massless_momenta_[c] =
            in_basis(bar_k, at.beta_gamma * path.p_z - at.beta_gamma_v * k, bar_k);
        massless_weight_[c] = weight(bar_k);
        test_[c] *= sigma > 0 ? energy / k * loss(bar_k) / sigma : Nodal{};
        if (medium_->pinned()) {
          massless_weight_[c] *= taper(bar_k);
          test_[c] *= taper(bar_k) / taper(radial);
        }
      }
      if (medium_->pinned()) {
        weight_[c] *= taper(radial);
        test_[c] *= taper(radial);
      }
    }
  });
}

double Transport::period(const Path& path) const {
  double total = 0;
  for (std::size_t s = path.first; s < path.first + path.count; ++s) {
    total += sum(paths_.segments[s].d_tau);
  }
  return total;
}

/// On a closed path δf is periodic: what comes round again is summed as a geometric series.
void Transport::close_loops() {
  lost_.assign(paths_.paths.size(), {});
  for (std::size_t p = 0; p < paths_.paths.size(); ++p) {
    const Path& path = paths_.paths[p];
    const double round = period(path);
    for (std::size_t j = 0; path.origin == Origin::trapped && j < transverse_.size(); ++j) {
      double drive = 0;
      for (std::size_t s = path.first; s < path.first + path.count; ++s) {
        drive += sum(source_[first_cell_[s] + j]);
      }
      double left = 1;
      double lost = 0;
      for (std::size_t s = path.first; s < path.first + path.count; ++s) {
        const Segment& segment = paths_.segments[s];
        const Step& step = Step::of(segment.forward());
        const std::size_t c = first_cell_[s] + j;
        // ∮ S dτ = −∮ df = 0. The quadrature's error in that would pile up round after round.
        source_[c] -= segment.d_tau * (drive / round);
        const Nodal depth = damping()[c] + segment.d_tau * (faint_depth / round);
        const Nodal values =
            combine(inverse(transposed(step.derivative), depth), step.entry * left);
        lost += sum(depth * values);
        left = sum(step.exit * values);
      }
      lost_[p].push_back(lost);
    }
  }
}

void Transport::lag_loss(const std::vector<LossCurve>& part, double factor) {
  kept_.assign(depth_.size(), Nodal{});
  for_each_segment(&part, [&](std::size_t s, const LossCurve& loss) {
    const Segment& segment = paths_.segments[s];
    const Nodal& temperature = paths_.stations[segment.stations].temperature;
    for (std::size_t c = first_cell_[s]; c < first_cell_[s] + transverse_.size(); ++c) {
      kept_[c] = factor * segment.d_tau * temperature * temperature *
                 loss(each(momenta_[c].radial,
                           [&](double x) { return medium_->radial_basis().momentum(x); }));
    }
  });
  close_loops();
  std::ranges::fill(delta_f_, Nodal{});
}

/// Sets δf on one element to each step's right-hand side.
void Transport::drive(const Basis& basis, std::span<const Nodal> coefficients, bool driven,
                      std::size_t element) {
  const std::size_t size = basis.size().count();
  Buffer<Nodal> moved(size);
  for (const std::size_t b : element_blocks_[element]) {
    const Stations& at = paths_.stations[b];
    const auto [first, count] = blocks_[b];
    const Nodal* local = coefficients.data() + at.element * size;
    internal::tuned([&] {
      for (std::size_t n = 0; !at.on_nodes && n < size; ++n) {
        moved[n] = combine(at.interpolation, local[n]);
      }
    });
    basis.evaluate(std::span(momenta_).subspan(first, count), at.on_nodes ? local : moved.data(),
                   {depth_.data() + first, weight_.data() + first}, delta_f_.data() + first);
    for (std::size_t c = first; driven && c < first + count; ++c) {
      delta_f_[c] += source_[c];
    }
  }
}

void Transport::sweep(const Basis& basis, std::span<const Nodal> coefficients, bool driven) {
  const Buffer<Nodal> before = kept_.empty() ? Buffer<Nodal>{} : delta_f_;
  const std::size_t size = basis.size().count();
  spread(element_blocks_.size(), [&](std::size_t e) { drive(basis, coefficients, driven, e); });

  std::vector<double> flowing(transverse_.size() + node_count);  // room for `fly`'s last four
  const bool open_end = !medium_->mesh().boxed && size > 0;
  std::vector<std::vector<double>> inflows(paths_.paths.size(), flowing);
  for (std::size_t p = 0; p < paths_.paths.size(); ++p) {
    // Deep inside the bubble, a mode that collisions conserve never dies out. So what enters there
    // is in balance with the gain, rather than zero.
    const Path& path = paths_.paths[p];
    for (std::size_t j = 0; open_end && path.origin == Origin::inside && j < transverse_.size();
         ++j) {
      const std::size_t c = first_cell_[path.first] + j;
      inflows[p][j] = delta_f_[c][node_count - 1] / depth_[c][node_count - 1];
    }
  }
  for (std::size_t c = 0; c < before.size(); ++c) {
    delta_f_[c] -= (depth_[c] - kept_[c]) * before[c];
  }
  spread(paths_.paths.size(), [&](std::size_t p) {
    if (paths_.paths[p].origin == Origin::trapped) {
      fly(paths_.paths[p], inflows[p], false);
      std::ranges::transform(inflows[p], lost_[p], inflows[p].begin(), std::divides{});
    }
    fly(paths_.paths[p], inflows[p], true);
  });
}

/// Four p⊥ at a time. Solving each step anew costs no more than reading a stored inverse.
void Transport::fly(const Path& path, std::span<double> flowing, bool store) {
  const double faint = path.origin == Origin::trapped ? faint_depth / period(path) : 0;
  const std::size_t count = transverse_.size();
  internal::tuned([&] {
    for (std::size_t s = path.first; s < path.first + path.count; ++s) {
      const Step& step = Step::of(paths_.segments[s].forward());
      const Nodal least = faint * paths_.segments[s].d_tau;
      const Nodal* depth = &damping()[first_cell_[s]];
      Nodal* delta_f = &delta_f_[first_cell_[s]];
      for (std::size_t first = 0; first < count; first += node_count) {
        Stencil depths;
        Stencil values;
        for (std::size_t j = 0; j < node_count; ++j) {
          const std::size_t c = std::min(first + j, count - 1);
          depths[j] = depth[c] + least;
          values[j] = delta_f[c] + step.entry * flowing[first + j];
        }
        values = solve_four(step.derivative, transposed(depths), transposed(values));
        const Nodal outflow = combine(values, step.exit);
        __builtin_memcpy(&flowing[first], &outflow, sizeof outflow);
        values = transposed(values);
        for (std::size_t j = 0; j < node_count; ++j) {
          if (store && first + j < count) {
            delta_f[first + j] = values[j];
          }
        }
      }
    }
  });
}

void Transport::project(const Basis& basis, std::span<Nodal> moments) const {
  const std::size_t size = basis.size().count();
  std::ranges::fill(moments, Nodal{});
  spread(element_blocks_.size(), [&](std::size_t e) {
    Buffer<Nodal> local(size);
    const double per_length = 1 / medium_->mesh().length(e);
    for (const std::size_t b : element_blocks_[e]) {
      const std::size_t first = blocks_[b].first;
      std::ranges::fill(local, Nodal{});
      basis.project(read_momenta().subspan(first, blocks_[b].count),
                    {&depth_[first], &test_[first]}, &delta_f_[first], local.data());
      internal::tuned([&] {
        const Stencil cubics = transposed(paths_.stations[b].interpolation);
        for (std::size_t n = 0; n < size; ++n) {
          moments[e * size + n] += per_length * combine(cubics, local[n]);
        }
      });
    }
  });
}

Buffer<Stencil> Transport::project_weight(const Basis& basis, std::size_t element) const {
  const std::size_t size = basis.size().count();
  Buffer<Stencil> moments(size, Stencil{});
  Buffer<Nodal> local(size);
  const double per_length = 1 / medium_->mesh().length(element);
  for (const std::size_t b : element_blocks_[element]) {
    const std::size_t first = blocks_[b].first;
    std::ranges::fill(local, Nodal{});
    basis.project(read_momenta().subspan(first, blocks_[b].count), {&depth_[first], &test_[first]},
                  &read_weight()[first], local.data());
    internal::tuned([&] {
      const Stencil& interpolation = paths_.stations[b].interpolation;
      const Stencil cubics = transposed(interpolation);
      for (std::size_t n = 0; n < size; ++n) {
        for (std::size_t a = 0; a < node_count; ++a) {
          moments[n][a] += combine(cubics, per_length * interpolation[a] * local[n]);
        }
      }
    });
  }
  return moments;
}

Nodal Transport::on_nodes(const Segment& segment, const Nodal& x) const {
  const Stations& at = paths_.stations[segment.stations];
  const Nodal share = segment.k_dk / medium_->mesh().length(at.element) * segment.d_tau * x;
  return (at.on_nodes ? share : combine(transposed(at.interpolation), share)) * (1 / gauss_weight);
}

Buffer<NodalMoments> Transport::moments() const {
  Buffer<NodalMoments> result(element_blocks_.size(), NodalMoments{});
  internal::tuned([&] {
    for (std::size_t s = 0; s < paths_.segments.size(); ++s) {
      const Segment& segment = paths_.segments[s];
      Nodal number{};
      Nodal per_energy{};
      Nodal magnitude{};
      for (std::size_t j = 0, c = first_cell_[s]; j < transverse_.size(); ++j, ++c) {
        number += transverse_[j].weight * delta_f_[c];
        per_energy += per_energy_[c] * delta_f_[c];
        magnitude += per_energy_[c] * abs(delta_f_[c]);
      }
      NodalMoments& total = result[paths_.stations[segment.stations].element];
      total.condensate += on_nodes(segment, per_energy / 2);
      total.energy_flux += on_nodes(segment, segment.p_z * number);
      total.momentum_flux += on_nodes(segment, segment.p_z * segment.p_z * per_energy);
      total.magnitude += on_nodes(segment, magnitude / 2);
    }
  });
  return result;
}

std::array<double, 2> Transport::friction() const {
  Buffer<Nodal> shares(element_blocks_.size(), Nodal{});
  internal::tuned([&] {
    for (std::size_t s = 0; s < paths_.segments.size(); ++s) {
      const std::size_t e = paths_.stations[paths_.segments[s].stations].element;
      if (medium_->mesh().outside_wall(e)) {
        continue;
      }
      Nodal per_energy{};
      for (std::size_t c = first_cell_[s]; c < first_cell_[s] + transverse_.size(); ++c) {
        per_energy += per_energy_[c] * delta_f_[c];
      }
      shares[e] += medium_->force(e) * on_nodes(paths_.segments[s], per_energy / 2);
    }
  });
  std::array<double, 2> totals{};
  for (const Nodal& share : shares) {
    totals = {totals[0] + sum(share), totals[1] + sum(abs(share))};
  }
  return totals;
}

double Transport::outflow(std::size_t segment) const {
  return sum(Step::of(paths_.segments[segment].forward()).exit * delta_f_[first_cell_[segment]]);
}

}  // namespace wallflow::full
