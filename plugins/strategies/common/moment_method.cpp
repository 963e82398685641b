#include "moment_method.hpp"

#include <algorithm>
#include <array>
#include <cmath>
#include <numeric>
#include <utility>

#include "line.hpp"
#include "wallflow/internal/text.hpp"

namespace wallflow::weighted {
namespace {

using Frictions = std::vector<double>;  // by species

/// Species that collide with one another, and with no others but the bath.
struct Group {
  std::vector<Block> blocks;
  Matrix streaming;
};

class MomentSolution final : public Solution {
 public:
  Estimate friction(std::size_t species) const override { return frictions[species]; }
  Moments moments(std::size_t species, double z) const override {
    const auto [block, line] = find(species);
    return block->moments(line->q(z), z);
  }
  double delta_f(std::size_t species, double z, double p_perp, double p_z) const override {
    const auto [block, line] = find(species);
    return block->delta_f(line->q(z), z, p_perp, p_z);
  }
  Diagnostics diagnostics() const override { return record; }

  std::vector<Group> groups;
  std::vector<LineSolution> lines;  ///< one for each group
  std::vector<Estimate> frictions;
  Resolution resolution;
  Diagnostics record;

 private:
  [[nodiscard]] std::pair<const Block*, const LineSolution*> find(std::size_t species) const {
    for (std::size_t n = 0; n < groups.size(); ++n) {
      for (const Block& block : groups[n].blocks) {
        if (block.species() == species) {
          return {&block, &lines[n]};
        }
      }
    }
    throw std::out_of_range("no perturbed species has this number");
  }
};

std::vector<Group> make_groups(const MomentMethod& method, const Problem& problem, double v) {
  if (problem.collisions->kinematics() == Kinematics::massive) {
    throw Failure("needs_massless",
                  "this formalism takes massless moments, so it cannot use kinematics = "
                  "\"massive\"");
  }
  std::vector<bool> collides(problem.species.size());
  std::array<std::shared_ptr<const Ansatz>, 3> by_kind;
  std::vector<Group> groups;
  for (const std::vector<std::size_t>& members : problem.collisions->groups()) {
    Group& group = groups.emplace_back();
    std::size_t size = 0;
    for (const std::size_t species : members) {
      const Statistics statistics = problem.species[species].statistics;
      const bool pinned = problem.collisions->vanishes_at_rest(species);
      auto& ansatz = by_kind[pinned ? 2 : static_cast<std::size_t>(statistics)];
      ansatz = ansatz ? ansatz : pinned ? method.pinned_ansatz(v) : method.ansatz(statistics, v);
      size += group.blocks.emplace_back(problem, species, ansatz, size).size();
      collides[species] = true;
    }
    group.streaming = Matrix(size, size);
    for (const Block& block : group.blocks) {
      block.streaming(group.streaming);
    }
  }
  for (std::size_t species = 0; species < collides.size(); ++species) {
    if (!collides[species]) {
      throw Failure("needs_collisions", "'" + problem.species[species].label +
                                            "' is in no process, and this formalism has no "
                                            "collisionless limit");
    }
  }
  return groups;
}

/// The four things that are truncated, each with its own share of the error.
enum Source : std::size_t { quadrature, radial, angular, elements, source_count };
constexpr std::array<const char*, source_count> source_names{
    "the collision integrals", "the series in momentum", "the series in ℓ", "the elements in z"};

/// Solves one problem again and again, each time finer in whatever limited it.
class Refiner {
 public:
  Refiner(const Problem& problem, const std::vector<Group>& groups,
          const MomentMethod::Needs& needs, double tolerance)
      : problem_(problem), groups_(groups), needs_(needs), mean_(problem) {
    coarse_ = sample(fit_elements(problem, std::sqrt(tolerance) / 10));
    if (!problem.trial && !groups.empty()) {
      fine_ = sample(internal::with_midpoints(coarse_.front().edges));
    }
  }

  /// Fills in `solution` at its resolution. Returns the total error from each Source.
  std::array<double, source_count> solve(MomentSolution& solution) const {
    const std::shared_ptr<const Rates> rates = problem_.collisions->massless(solution.resolution);
    if (!needs_.finite) {
      solution.resolution.radial = rates->radial;
      solution.resolution.angular = rates->angular;
    }
    const Resolution& at = solution.resolution;
    const std::vector<Modes> best = modes(*rates, at.radial, at.angular);
    const Frictions base = frictions(best, coarse_, solution.lines);
    const Frictions value = problem_.trial ? base : frictions(best, fine_, solution.lines);
    solution.frictions.clear();
    for (const double friction : value) {
      solution.frictions.push_back({.value = friction});
    }
    std::array<double, source_count> errors{};
    if (problem_.trial) {
      return errors;
    }

    const auto charge = [&](Source source, const Frictions& other) {
      for (std::size_t species = 0; species < base.size(); ++species) {
        const double change = std::abs(other[species] - base[species]);
        solution.frictions[species].error += change;
        errors[source] += change;
      }
    };
    const auto charge_share = [&](Source source, double share) {
      Frictions scaled = base;
      for (double& friction : scaled) {
        friction *= 1 + share;
      }
      charge(source, scaled);
    };
    std::vector<LineSolution> unused;
    charge(elements, value);
    // On a rough wall the nodes only sample the slope, so two meshes may agree by chance. What they
    // miss enters both the source and the force.
    charge_share(elements, 2 * missed_share(problem_, fine_.front().edges));
    const std::shared_ptr<const Rates> rough =
        problem_.collisions->massless({at.radial, at.angular, at.refinement - 1});
    charge(quadrature, frictions(modes(*rough, at.radial, at.angular), coarse_, unused));
    // That change passes through zero at some speeds, where the error need not. A tenth of the
    // change in Γ, which is about the error left in it, does not depend on such luck.
    charge_share(quadrature, relative_change(*rough, *rates, at) / 10);
    if (!needs_.finite) {
      // Two truncations of each series, since its terms oscillate and one may agree by chance.
      for (const std::size_t fewer : {at.radial - 1, at.radial - 2}) {
        charge(radial, frictions(modes(*rates, fewer, at.angular), coarse_, unused));
      }
      for (const std::size_t fewer : {at.angular * 3 / 4, at.angular * 3 / 4 - 1}) {
        charge(angular, frictions(modes(*rates, at.radial, fewer), coarse_, unused));
      }
    }
    return errors;
  }

  /// False if that source can be made no finer.
  bool refine(Source source, Resolution& resolution) {
    constexpr std::size_t most_values = 4'000'000;  // in the samples, to bound their memory
    switch (source) {
      case quadrature:
        return ++resolution.refinement <= Resolution::max_refinement;
      case radial:
        return ++resolution.radial <= Resolution::max_radial;
      case angular:
        return ++resolution.angular <= Resolution::max_angular;
      default:
        if (++halvings_ > 6 || fine_.front().source.values().size() > most_values) {
          return false;
        }
        coarse_ = std::move(fine_);
        fine_ = sample(internal::with_midpoints(coarse_.front().edges));
        return true;
    }
  }

 private:
  [[nodiscard]] std::vector<Samples> sample(const std::vector<double>& edges) const {
    std::vector<Samples> samples;
    samples.reserve(groups_.size());
    for (const Group& group : groups_) {
      samples.emplace_back(problem_, group.blocks, edges);
    }
    return samples;
  }

  [[nodiscard]] std::vector<Modes> modes(const Rates& rates, std::size_t radial_count,
                                         std::size_t angular_count) const {
    std::vector<Modes> result;
    for (const Group& group : groups_) {
      const Matrix gamma =
          collision_matrix(group.blocks, rates, radial_count, angular_count, mean_.temperature);
      result.push_back(needs_.symmetric ? symmetric_modes(group.streaming, gamma)
                                        : general_modes(group.streaming, gamma, mean_.v));
    }
    return result;
  }

  [[nodiscard]] double relative_change(const Rates& rough, const Rates& fine,
                                       const Resolution& at) const {
    double largest = 0;
    for (const Group& group : groups_) {
      const Matrix from = collision_matrix(group.blocks, rough, at.radial, at.angular, 1);
      const Matrix to = collision_matrix(group.blocks, fine, at.radial, at.angular, 1);
      double change = 0;
      double size = 0;
      for (std::size_t n = 0; n < to.values().size(); ++n) {
        change += std::abs(to.values()[n] - from.values()[n]);
        size += std::abs(to.values()[n]);
      }
      largest = std::max(largest, change / size);
    }
    return largest;
  }

  Frictions frictions(const std::vector<Modes>& modes, const std::vector<Samples>& samples,
                      std::vector<LineSolution>& lines) const {
    Frictions result(problem_.species.size());
    lines.clear();
    for (std::size_t n = 0; n < groups_.size(); ++n) {
      const LineSolution& line = lines.emplace_back(modes[n], samples[n]);
      for (const Block& block : groups_[n].blocks) {
        result[block.species()] = line.friction(samples[n], block);
      }
    }
    return result;
  }

  const Problem& problem_;
  const std::vector<Group>& groups_;
  MomentMethod::Needs needs_;
  MeanFlow mean_;
  std::vector<Samples> coarse_, fine_;  ///< one for each group
  int halvings_ = 0;
};

/// The largest |∫ δf/E| ÷ ∫ f/E, for a δf that has only a principal value.
double principal_perturbation(const Problem& problem, const Solution& solution) {
  double largest = 0;
  for (std::size_t species = 0; species < problem.species.size(); ++species) {
    const Particle& particle = problem.species[species];
    const double equilibrium = particle.statistics == Statistics::fermion ? 1.0 / 48 : 1.0 / 24;
    for (std::size_t n = 0; n < problem.grid.size(); n += 1 + problem.grid.size() / 50) {
      // A boson's moment grows as ln m toward m = 0, where it exerts no force.
      const double z = problem.grid[n];
      if (particle.statistics == Statistics::fermion || particle.mass2(z).value > 1e-3) {
        largest =
            std::max(largest, std::abs(solution.moments(species, z).condensate) / equilibrium);
      }
    }
  }
  return largest;
}

}  // namespace

std::shared_ptr<const Solution> MomentMethod::solve(const Problem& problem) const {
  const double v = MeanFlow(problem).v;
  auto solution = std::make_shared<MomentSolution>();
  solution->groups = make_groups(*this, problem, v);
  if (solution->groups.empty()) {
    return solution;
  }
  const Needs wanted = needs(v);
  solution->resolution = wanted.resolution;
  const auto* earlier = dynamic_cast<const MomentSolution*>(problem.warm_start.get());
  if (problem.trial && earlier != nullptr) {
    solution->resolution = earlier->resolution;
  }

  Refiner refiner(problem, solution->groups, wanted, tolerance);
  Diagnostics& record = solution->record;
  while (true) {
    const auto errors = refiner.solve(*solution);
    double total = 0;
    for (const Estimate& friction : solution->frictions) {
      total += friction.value;
    }
    record.history.push_back(total);
    ++record.iterations;
    const double error = std::accumulate(errors.begin(), errors.end(), 0.0);
    if (!std::isfinite(total + error)) {
      throw Failure("singular", "the moment equations gave no finite friction");
    }
    const double allowed = std::max(tolerance * std::abs(total), problem.absolute_tolerance);
    if (error <= allowed) {
      if (wanted.pole && !problem.trial) {
        record.perturbation = principal_perturbation(problem, *solution);
      }
      return solution;
    }
    // The series in ℓ goes first: a fast wall may exhaust it, and then no other effort can help.
    const auto worst = errors[angular] > allowed
                           ? angular
                           : static_cast<Source>(std::ranges::max_element(errors) - errors.begin());
    if (!refiner.refine(worst, solution->resolution)) {
      using internal::rounded;
      throw ConvergenceFailure("tolerance_not_met",
                               "at the finest resolution the friction is " + rounded(total) +
                                   " ± " + rounded(error, 2) +
                                   " T⁴, which misses the tolerance of " + rounded(tolerance) +
                                   ". The limit is " + source_names[worst],
                               record);
    }
  }
}

}  // namespace wallflow::weighted
