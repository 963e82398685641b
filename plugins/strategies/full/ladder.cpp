#include "ladder.hpp"

#include <algorithm>
#include <numeric>
#include <sstream>
#include <utility>

#include "reach.hpp"

namespace wallflow::full {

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
  directions_ = {{"the elements in z", 3e-4, &Levels::space},
                 {"the flow paths", 1e-3, &Levels::paths}};
  if (collide) {
    directions_.insert(directions_.begin(), {"the collision integrals", 1e-4, &Levels::collisions});
    directions_.push_back({"the gain term's basis", 2.5e-3, &Levels::radial, &Levels::angular});
    reach_ = diffusion_reach(problem, solution_.species);
  }
  Levels levels = problem.trial && warm_start != nullptr ? warm_start->levels : Levels{};
  levels.heat = collide ? heat_needed(problem, solution_.species) : 0;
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
  if (correction_ && levels.heat == 0 && levels.collisions == before.collisions &&
      levels.paths == before.paths) {
    system_->set_basis(levels);
  } else {
    system_.emplace(problem_, solution_.species, collide_, mesh_, levels);
  }
  if (levels.heat > 0 && levels.angular != before.angular) {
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
  ++(levels.*direction.level);
  if (direction.with != nullptr) {
    ++(levels.*direction.with);
  }
  const std::vector<SpeciesSolution> before = std::move(solution_.solutions);
  solve(levels, solution_.moments, 1);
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

Ladder::Direction& Ladder::direction_of(int Levels::*level) {
  return *std::ranges::find(directions_, level, &Direction::level);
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
    refine_worst();
  }
}

void Ladder::refine_worst() {
  const Levels& levels = solution_.levels;
  Direction& worst = *std::ranges::max_element(directions_, {}, &Direction::error);
  if (levels.*worst.level == finest_levels.*worst.level) {
    std::ostringstream cause;
    cause.imbue(std::locale::classic());
    cause << "the finest resolution gives the friction " << solution_.friction() << " ± " << error()
          << " T⁴, limited by " << worst.name << ". A larger tolerance would accept it";
    throw Failure("tolerance_not_met", cause.str());
  }
  const bool basis = worst.level == &Levels::radial || worst.level == &Levels::angular;
  if (basis && levels.*worst.level > levels.paths + 1 && levels.paths < finest_levels.paths) {
    refine(direction_of(&Levels::paths));  // they must be able to tell the functions apart
  } else if (worst.with != nullptr) {
    // One step in both was enough for most walls. This one needs to know which is to blame.
    const double presumed = worst.presumed;
    worst = {"the gain term's basis in p̄", presumed, &Levels::radial};
    directions_.push_back({"the gain term's basis in angle", presumed, &Levels::angular});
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
