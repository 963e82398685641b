#include "ladder.hpp"

#include <algorithm>
#include <numeric>
#include <utility>

#include "momenta.hpp"
#include "reach.hpp"
#include "wallflow/internal/text.hpp"

namespace wallflow::full {
namespace {

constexpr Axis elements_axis{"the elements in z", &Levels::space};
constexpr Axis integrals_axis{"the collision integrals", &Levels::collisions};
constexpr Axis paths_axis{"the flow paths", &Levels::paths};
constexpr Axis radial_axis{"the gain term's basis in p̄", &Levels::radial};
constexpr Axis angular_axis{"the gain term's basis in angle", &Levels::angular};

}  // namespace

double Ladder::Direction::error() const { return std::reduce(errors.begin(), errors.end()); }

Ladder::Ladder(const Problem& problem, std::vector<std::size_t> species, bool collide,
               const Settings& settings, const GroupSolution* warm_start, double stretch)
    : problem_(problem),
      settings_(settings),
      collide_(collide),
      shape_(problem, species),
      gmres_(settings.tolerance / 20) {
  solution_.errors.resize(species.size());
  solution_.species = std::move(species);
  if (shape_.flat()) {
    return;
  }
  // In the order of their first refinement: the dearest rungs come last.
  directions_ = {{elements_axis, nullptr, 3e-4}, {paths_axis, nullptr, 1e-3}};
  if (collide) {
    directions_.insert(directions_.begin(), {integrals_axis, nullptr, 1e-4});
    // A boson's friction comes from soft momenta, which fewer than ten radial functions miss alike.
    const bool bosons = std::ranges::any_of(solution_.species, [&](std::size_t s) {
      return problem.species[s].statistics == Statistics::boson &&
             !WallShape(problem, {&s, 1}).flat();
    });
    directions_.push_back({radial_axis, &angular_axis, 2.5e-3, bosons ? 2 : 0});
    reach_ = diffusion_reach(problem, solution_.species);
  }
  Levels levels = problem.trial && warm_start != nullptr ? warm_start->levels : Levels{};
  levels.heat = collide ? heat_needed(problem, solution_.species) : 0;
  levels.peaked = collide && (levels.heat > 0 || forward_peaked(problem, solution_.species));
  solve(levels,
        warm_start != nullptr && warm_start->levels.heat == levels.heat ? warm_start->moments
                                                                        : GainMoments{},
        stretch);
}

void Ladder::solve(const Levels& levels, const GainMoments& start, double stretch) {
  const Levels before = std::exchange(solution_.levels, levels);
  if (!system_ || levels.space != before.space) {
    mesh_ = std::make_shared<const Mesh>(shape_.mesh(levels.space, reach_, settings_.box));
    correction_.reset();
  }
  const bool same_paths = levels.paths == before.paths &&
                          (levels.radial == before.radial ||
                           static_cast<double>(levels.basis_size().radial) <= served_radial);
  if (correction_ && same_paths && !levels.peaked && levels.collisions == before.collisions) {
    system_->set_basis(levels);
  } else {
    system_.emplace(problem_, solution_.species, collide_, mesh_, levels);
  }
  if (levels.peaked && levels.angular != before.angular) {
    correction_.reset();
  }
  Buffer<Nodal> u = system_->adopt(start, stretch);
  if (collide_) {
    if (!correction_) {
      correction_.emplace(*system_);
    }
    gmres_.solve(*system_, *correction_, u);
  }
  solution_.solutions = species_solutions(*system_, u);
  solution_.moments = {mesh_, system_->size(), std::move(u)};
  history_.push_back(solution_.friction());
}

void Ladder::refine(Direction& direction) {
  Levels levels = solution_.levels;
  if (levels.*direction.axis.level < direction.first_trusted) {
    levels.*direction.axis.level = direction.first_trusted;
    solve(levels, solution_.moments, 1);
  }
  ++(levels.*direction.axis.level);
  if (direction.with != nullptr) {
    ++(levels.*direction.with->level);
  }
  const std::vector<SpeciesSolution> before = std::move(solution_.solutions);
  try {
    solve(levels, solution_.moments, 1);
  } catch (const TooLarge&) {
    if (history_.size() <= directions_.size()) {
      throw;  // there is no error yet to report
    }
    give_up(direction.axis);
  }
  direction.errors.resize(before.size());
  for (std::size_t s = 0; s < before.size(); ++s) {
    const SpeciesSolution& now = solution_.solutions[s];
    const double size = friction_scale(now.friction(), now.gross_friction());
    direction.errors[s] =
        std::max({std::abs(now.friction() - before[s].friction()),
                  std::abs(now.tilt() - before[s].tilt()), size * direction.presumed / 10});
    solution_.errors[s] = gmres_.tolerance() * size;
    for (const Direction& each : directions_) {
      solution_.errors[s] += each.errors.empty() ? 0 : each.errors[s];
    }
  }
  direction.presumed = scale() > 0 ? std::min(direction.error() / scale(), 1e-2) : 0;
}

void Ladder::climb(const std::function<double(const Ladder&)>& target) {
  while (true) {
    for (Direction& direction : directions_) {
      if (direction.errors.empty()) {
        refine(direction);
      }
    }
    if (error() <= target(*this)) {
      return;
    }
    refine_worst(target(*this));
  }
}

void Ladder::give_up(const Axis& limit) const {
  throw Failure("tolerance_not_met", "the finest resolution gives the friction " +
                                         internal::rounded(history_.back()) + " ± " +
                                         internal::rounded(error(), 2) + " T⁴, limited by " +
                                         limit.name + ". A larger tolerance would accept it");
}

void Ladder::refine_worst(double target) {
  const Levels& levels = solution_.levels;
  const auto at_end = [&](const Direction& direction) {
    return levels.*direction.axis.level == finest_levels.*direction.axis.level;
  };
  Direction& worst = *std::ranges::max_element(directions_, {}, [&](const Direction& direction) {
    return at_end(direction) ? -1 : direction.error();
  });
  double stuck = gmres_.tolerance() * scale();
  for (const Direction& direction : directions_) {
    stuck += at_end(direction) ? direction.error() : 0;
  }
  if (at_end(worst) || stuck >= target) {
    give_up(std::ranges::max(directions_, {}, &Direction::error).axis);
  }
  const int level = levels.*worst.axis.level;
  if (worst.axis.level == angular_axis.level && level > levels.paths + (levels.heat > 0 ? 3 : 1)) {
    refine(directions_[2]);  // the paths, denser under heat, must tell the functions apart
  } else if (worst.with != nullptr) {
    // One step along both is enough for most walls. This one needs to know which is to blame.
    const Direction second{*std::exchange(worst.with, nullptr), nullptr, worst.presumed};
    worst.errors.clear();
    directions_.push_back(second);
  } else {
    refine(worst);
  }
}

double Ladder::error() const {
  return std::reduce(solution_.errors.begin(), solution_.errors.end());
}

double Ladder::scale() const {
  double gross = 0;
  for (const SpeciesSolution& solution : solution_.solutions) {
    gross += solution.gross_friction();
  }
  return friction_scale(solution_.friction(), gross);
}

std::optional<System> Ladder::take_system() { return collide_ ? std::move(system_) : std::nullopt; }

}  // namespace wallflow::full
