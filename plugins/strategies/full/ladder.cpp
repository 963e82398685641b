#include "ladder.hpp"

#include <algorithm>
#include <numeric>
#include <utility>

#include "momenta.hpp"
#include "reach.hpp"

namespace wallflow::full {
namespace {

constexpr Axis elements_axis{"the elements in z", &Levels::space};
constexpr Axis integrals_axis{"the collision integrals", &Levels::collisions};
constexpr Axis paths_axis{"the flow paths", &Levels::paths};
constexpr Axis radial_axis{"the gain term's basis in p̄", &Levels::radial};
constexpr Axis angular_axis{"the gain term's basis in angle", &Levels::angular};

}  // namespace

double Ladder::Direction::change() const { return std::reduce(changes.begin(), changes.end()); }

Ladder::Ladder(const Problem& problem, std::vector<std::size_t> species, bool collide,
               const Settings& settings, const GroupSolution* warm_start, double stretch)
    : problem_(problem),
      settings_(settings),
      collide_(collide),
      shape_(problem, species),
      gmres_(problem.rough ? std::max(settings.tolerance / 20, 1e-3) : settings.tolerance / 20) {
  solution_.errors.resize(species.size());
  solution_.species = std::move(species);
  if (shape_.flat()) {
    settled_ = problem.settling;
    return;
  }
  const bool warm = warm_start != nullptr && !warm_start->solutions.empty();
  Levels levels;
  levels.shape = collide ? radial_shape(problem, solution_.species) : RadialShape{};
  levels.stiff = std::ranges::any_of(solution_.species,
                                     [&](std::size_t s) { return problem.collisions->splits(s); });
  // In the order of their first refinement: the dearest rungs come last.
  directions_ = {{elements_axis, nullptr, 3e-4}, {paths_axis, nullptr, 1e-3}};
  if (collide) {
    directions_.insert(directions_.begin(), {integrals_axis, nullptr, 1e-4});
    // A boson's friction comes from soft momenta, which few functions of √p̄ miss alike.
    const bool bosons = std::ranges::any_of(solution_.species, [&](std::size_t s) {
      return problem.species[s].statistics == Statistics::boson &&
             !WallShape(problem, {&s, 1}).flat();
    });
    const int first = levels.shape.softness == Softness::plain ? 2 : 1;
    directions_.push_back({radial_axis, &angular_axis, 2.5e-3, bosons ? first : 0});
    reach_ = diffusion_reach(problem, solution_.species);
  }
  levels.zoom = levels.shape.heat > 0 ? zoom_needed(problem) : 1;
  // Under the paper's kinematics even a collision that turns nothing changes δf, so all must stay.
  levels.peaked =
      collide && problem.collisions->kinematics() != Kinematics::paper &&
      (levels.shape.heat > 0 || shape_.turns_back() || forward_peaked(problem, solution_.species));
  const bool alike = warm && warm_start->levels.shape == levels.shape;
  settled_ = problem.settling && alike && warm_start->levels.peaked == levels.peaked;
  if (problem.rough) {
    // Any other kind of wall is too far off at less than the first rung.
    const bool easy = levels.shape == RadialShape{} && !levels.peaked && !levels.stiff;
    levels = easy ? rough_levels : levels;
  } else if (settled_ || (problem.trial && warm)) {
    for (const Axis& axis :
         {integrals_axis, elements_axis, paths_axis, radial_axis, angular_axis}) {
      levels.*axis.level = std::max(warm_start->levels.*axis.level, 0);
    }
  }
  solve(levels, alike ? warm_start->moments : GainMoments{}, stretch);
  if (settled_) {
    solution_.errors = warm_start->errors;
  }
}

void Ladder::solve(const Levels& levels, const GainMoments& start, double stretch) {
  const Levels before = std::exchange(built_, levels);
  if (!system_ || levels.space != before.space) {
    mesh_ = std::make_shared<const Mesh>(shape_.mesh(levels.space, reach_, settings_.box));
    correction_.reset();
  }
  const bool same_paths = levels.paths == before.paths &&
                          (levels.radial == before.radial ||
                           static_cast<double>(levels.basis_size().radial) <= served_radial);
  if (correction_ && same_paths && levels.radial >= before.radial && !levels.peaked &&
      levels.collisions == before.collisions) {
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
  solution_.levels = levels;
  solution_.moments = {mesh_, system_->size(), std::move(u)};
  history_.push_back(solution_.friction());
}

void Ladder::refine(Direction& direction, double negligible) {
  const auto level = direction.axis.level;
  Levels levels = solution_.levels;
  if (levels.*level < direction.first_trusted) {
    levels.*level = direction.first_trusted;
    solve(levels, solution_.moments, 1);
  }
  ++(levels.*level);
  if (direction.with != nullptr) {
    ++(levels.*direction.with->level);
  }
  GroupSolution before = solution_;
  solve(levels, solution_.moments, 1);
  if (!std::exchange(direction.undone, false)) {
    measure(direction, before.solutions);
    direction.undone = before.levels.*level > 0 && direction.change() < negligible;
  }
  if (direction.undone) {
    solution_ = std::move(before);
    history_.pop_back();
  }
  add_up_errors();
}

void Ladder::measure(Direction& direction, const std::vector<SpeciesSolution>& before) {
  const double earlier = direction.change();
  direction.changes.resize(before.size());
  for (std::size_t s = 0; s < before.size(); ++s) {
    const SpeciesSolution& now = solution_.solutions[s];
    const double size = friction_scale(now.friction(), now.gross_friction());
    direction.changes[s] =
        std::max({std::abs(now.friction() - before[s].friction()),
                  std::abs(now.tilt() - before[s].tilt()), size * direction.presumed / 10});
  }
  const double change = direction.change();
  direction.left = earlier > 2 * change ? std::max(change / (earlier - change), 0.5) : 1;
  direction.presumed = scale() > 0 ? std::min(change / scale(), 1e-2) : 0;
}

void Ladder::add_up_errors() {
  for (std::size_t s = 0; s < solution_.errors.size(); ++s) {
    const SpeciesSolution& now = solution_.solutions[s];
    solution_.errors[s] = gmres_.tolerance() * friction_scale(now.friction(), now.gross_friction());
    for (const Direction& each : directions_) {
      solution_.errors[s] += each.changes.empty() ? 0 : each.share() * each.changes[s];
    }
  }
}

std::optional<std::string> Ladder::climb(const std::function<double(const Ladder&)>& target) {
  for (Direction& direction : directions_) {
    if (direction.changes.empty()) {
      refine(direction, 0);
    }
  }
  while (error() > target(*this)) {
    Direction* direction = next_direction(target(*this));
    if (direction == nullptr) {
      return std::ranges::max(directions_, {}, &Direction::error).axis.name;
    }
    try {
      if (direction->with == nullptr) {
        refine(*direction, target(*this) / 8);
        continue;
      }
      // One step along both is enough for most walls. This one needs to know which is to blame.
      const Direction second{*std::exchange(direction->with, nullptr), nullptr,
                             direction->presumed};
      refine(*direction, 0);
      direction->left = 1;
      refine(directions_.emplace_back(second), 0);
    } catch (const TooLarge&) {
      return "the memory";
    }
  }
  return {};
}

bool Ladder::at_end(const Direction& direction) const {
  return solution_.levels.*direction.axis.level == finest_levels.*direction.axis.level;
}

/// Null if no refinement can meet the target.
Ladder::Direction* Ladder::next_direction(double target) {
  // A step in the integrals costs five times the last, and any other about twice. If it must be
  // taken, it is cheapest while the basis is still small.
  const auto urgency = [&](const Direction& direction) {
    const bool integrals = direction.axis.level == integrals_axis.level;
    return !integrals ? direction.error()
           : direction.error() > target / 2 && !direction.undone
               ? HUGE_VAL
               : direction.error() / (solution_.levels.radial > 2 ? 1 : 3);
  };
  Direction* worst = nullptr;
  double stuck = gmres_.tolerance() * scale();
  for (Direction& direction : directions_) {
    if (at_end(direction)) {
      stuck += direction.error();
    } else if (worst == nullptr || urgency(direction) > urgency(*worst)) {
      worst = &direction;
    }
  }
  if (worst == nullptr || stuck >= target) {
    return nullptr;
  }
  const Levels& levels = solution_.levels;
  if (worst->axis.level == angular_axis.level &&
      levels.angular > levels.paths + (levels.shape.heat > 0 ? 4 : 2)) {
    return &directions_[2];  // the paths, denser under heat, must tell the functions apart
  }
  return worst;
}

void Ladder::rest() {
  system_.reset();
  correction_.reset();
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

std::optional<System> Ladder::system() const {
  if (!collide_ || shape_.flat()) {
    return std::nullopt;
  }
  Levels levels = solution_.levels;
  levels.stiff = false;
  return System(problem_, solution_.species, true, solution_.moments.mesh, levels);
}

}  // namespace wallflow::full
