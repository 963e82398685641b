#include "physics/nucleation/cooling.hpp"

#include <algorithm>
#include <array>
#include <tuple>
#include <utility>

#include "physics/numerics/gsl.hpp"

namespace wallflow::physics {
namespace {

/// Where the fields change fastest, if they change much, and more slowly on both sides.
std::optional<Step> crossover_of(const FreeEnergy& potential, const Track& track, double t_start) {
  const auto rate = [&](double t) {
    return separation(track.at(1.01 * t).fields, track.at(t / 1.01).fields);
  };
  double steepest = t_start;
  for (const PhasePoint& node : track.nodes) {
    steepest = node.t < t_start && rate(node.t) > rate(steepest) ? node.t : steepest;
  }
  const double change = separation(track.at(t_start).fields, track.nodes.front().fields);
  if (rate(steepest) <= 2 * std::max(rate(t_start / 1.01), rate(1.01 * track.coldest())) ||
      change < 0.3 * potential.scale(track.nodes.front().fields, steepest / 10) ||
      rate(steepest) < 0.01 * change) {
    return {};
  }
  if (std::ranges::any_of(track.bends, [&](const Bend& bend) {
        return std::abs(bend.t.value / steepest - 1) < 0.03;
      })) {
    return {};  // it is only a kink
  }
  const double centre = steepest;
  for (int i = -100; i <= 100; ++i) {
    const double t = centre * std::exp(1e-3 * i);
    steepest = rate(t) > rate(steepest) ? t : steepest;
  }
  return Step{.t_c = {steepest, 0.01 * steepest},
              .remark = "a crossover, and T_c is where the fields change fastest"};
}

/// Of a track below `t_start`, the coldest first.
std::vector<Step> continuous_steps(const FreeEnergy& potential, const Track& track,
                                   double t_start) {
  std::vector<Step> steps;
  double jump = 0;
  std::string kinks;
  for (const Bend& bend : track.bends) {
    if (bend.t.value < t_start && bend.jump > jump) {
      jump = bend.jump;
      kinks =
          ". At T = " + potential.in_gev(bend.t.value) + " the fields jump by " +
          potential.in_gev(jump) +
          " across a kink of V, as a loop has where some m² changes sign. That counts as no step";
    }
    // Beside a kink, a symmetry may seem to break for a moment.
    const auto is_near_kink = [&](const Bend& other) {
      return !other.second_order && std::abs(other.t.value / bend.t.value - 1) < 0.01;
    };
    const double change =
        separation(track.at(1.03 * bend.t.value).fields, track.at(bend.t.value / 1.03).fields);
    const bool is_passing = std::ranges::any_of(track.bends, is_near_kink) &&
                            change < 0.3 * length(track.at(bend.t.value).fields);
    if (bend.t.value < t_start && bend.second_order && !is_passing) {
      if (!steps.empty() && bend.t.value < steps.back().t_c.value + 100 * bend.t.error) {
        steps.back().t_c = {bend.t.value, bend.t.error + bend.t.value - steps.back().t_c.value};
      } else {
        steps.push_back({.t_c = bend.t, .remark = "second order" + std::exchange(kinks, "")});
      }
    }
  }
  if (const std::optional<Step> crossover =
          steps.empty() ? crossover_of(potential, track, t_start) : std::nullopt) {
    steps.push_back(*crossover);
  }
  return steps;
}

void reheat(const FreeEnergy& potential, Step& step) {
  const Route& route = *step.descent.route;
  const double t_p = step.history.percolation.t;
  const double energy = route.outside->exactly(potential, t_p).energy();
  const auto surplus = [&](double t) { return route.inside->at(t).energy() - energy; };
  const double ratio = surplus(t_p) < 0 ? 1.02 : 1 / 1.02;
  for (double t = t_p; route.inside->exists(t); t *= ratio) {
    if ((surplus(t * ratio) < 0) != (ratio > 1)) {
      step.t_reheat = find_root(surplus, t, t * ratio, 1e-10 * t);
      return;
    }
  }
  const PhasePoint& end = ratio > 1 ? route.inside->nodes.back() : route.inside->nodes.front();
  step.t_reheat = std::pow((energy - end.theta) / (0.75 * end.sigma), 0.25);
  step.overheats = true;
}

}  // namespace

const char* name_of(Step::Outcome outcome) {
  constexpr std::array names = {"completes", "incomplete", "no_nucleation", "continuous"};
  return names.at(static_cast<std::size_t>(outcome));
}

Cooling::Cooling(const FreeEnergy& potential, const PhaseHints& hints, BounceSolver solver,
                 double decoupled)
    : solver_(std::move(solver)), decoupled_(decoupled) {
  // Most models are done within a decade, and a loop is slow and rough in the cold.
  for (const double depth : {0.08, 0.005, 1e-13}) {
    routes_.clear();
    map_ = std::make_shared<const PhaseMap>(potential, hints, depth);
    if (!needs_colder()) {
      break;
    }
  }
}

bool Cooling::needs_colder() const {
  bool is_cut = false;
  try {
    follow([&](const Step& step) {
      const History& history = step.history;
      is_cut = step.descent.route != nullptr &&
               step.descent.route->window.coldest < 1.01 * map_->coldest() &&
               (history.finish.reached()
                    ? history.finish.t < 2 * map_->coldest()
                    : history.is_rising || history.least.t < 1.01 * map_->coldest());
      return !is_cut;
    });
  } catch (const Failure&) {
    return false;  // whoever follows the steps meets it again, after those that stand
  }
  return is_cut || !map_->is_frozen();
}

std::shared_ptr<const Track> Cooling::shared(const Track* track) const { return {map_, track}; }

const Cooling::Routes& Cooling::routes(const std::shared_ptr<const Track>& from) const {
  const std::scoped_lock lock(mutex_);
  if (!routes_.contains(from.get())) {
    routes_.emplace(from.get(), routes_from(*map_, from, solver_));
  }
  return routes_.at(from.get());
}

/// A bubble that is aimed at one phase may settle for another on the way.
bool Cooling::leads_inside(const Route& route, double t) const {
  const FreeEnergy& potential = map_->potential();
  const std::optional<PhasePoint> reached =
      potential.roll(route.node(std::round(8 * route.u_of(t)) / 8).centre, t);
  const Track* track = reached ? map_->track_of(*reached) : nullptr;
  return track == nullptr || track == map_->track_of(route.inside->exactly(potential, t));
}

std::optional<Step> Cooling::way_out(const Routes& ways, double t, double decoupled,
                                     const Growth& grow) const {
  // Slower walls percolate later, so the speed of light gives each route a bound.
  const auto rank = [](const Step& step) {
    const History& history = step.history;
    return std::tuple(history.percolation.reached() ? history.percolation.t : 0, history.bubbles,
                      -history.least.action);
  };
  std::vector<Step> candidates;
  for (const auto& route : ways) {
    if (route->t_of(route->last_u()) < t) {
      candidates.push_back({.t_c = route->window.t_c, .descent = {route.get(), t, decoupled}});
    }
  }
  const auto light = [](double /*t*/) { return 1.0; };
  std::optional<Step> best;
  for (Step& step : candidates) {
    const Route& route = *step.descent.route;
    const double t_stop = best ? std::get<0>(rank(*best)) : 0;
    if (route.window.hottest < t_stop) {
      continue;
    }
    step.history = history_of(step.descent, light, t_stop);
    if (step.history.percolation.t > t_stop) {
      if (candidates.size() > 1 && !leads_inside(route, step.history.percolation.t)) {
        continue;
      }
      step.history = grow(step.descent, step.history);
    }
    const History& history = step.history;
    if (route.window.cut && history.is_rising && !history.finish.reached() &&
        history.t.back() >= t_stop) {
      throw Failure(route.window.cut->status(), "the transition is not over where V gives out: " +
                                                    std::string(route.window.cut->what()));
    }
    if (!best || rank(step) > rank(*best)) {
      best = step;
    }
  }
  if (best) {
    const History& history = best->history;
    best->outcome = history.finish.reached() && history.shrinks ? Step::Outcome::completes
                    : history.nucleation.reached() || history.percolation.reached()
                        ? Step::Outcome::incomplete
                        : Step::Outcome::no_nucleation;
    if (history.percolation.reached()) {
      reheat(map_->potential(), *best);
    }
  }
  return best;
}

void Cooling::follow(const Growth& grow, const std::function<bool(const Step&)>& take) const {
  const FreeEnergy& potential = map_->potential();
  std::shared_ptr<const Track> track = shared(&map_->tracks().front());
  double t = map_->hottest();
  double decoupled = decoupled_;
  bool has_bubbles = false;
  for (int count = 0; count < 100; ++count) {
    std::vector<Step> smooth = continuous_steps(potential, *track, t);
    const auto take_above = [&](double limit) {
      for (; !smooth.empty() && smooth.back().t_c.value > limit; smooth.pop_back()) {
        if (!take(smooth.back())) {
          return false;
        }
      }
      return true;
    };
    const Routes& ways = routes(track);
    const auto first =
        std::ranges::find_if(ways, [&](const auto& way) { return way->window.coldest < t; });
    if (!take_above(first == ways.end() ? 0 : (*first)->window.hottest)) {
      return;
    }
    const std::optional<Step> step = way_out(ways, t, decoupled, grow);
    if (step && step->history.percolation.reached()) {
      const double t_p = step->history.percolation.t;
      if (!take_above(t_p) || !take(*step) || step->outcome != Step::Outcome::completes) {
        return;
      }
      has_bubbles = true;
      decoupled *= std::pow(t_p / step->t_reheat, 4);
      track = step->descent.route->inside;
      t = std::fmin(step->t_reheat, step->descent.route->window.hottest * (1 - 1e-6));
      continue;
    }

    const TrackEnd& end = track->cold;
    if (end.kind == TrackEnd::Kind::open || end.kind == TrackEnd::Kind::unknown) {
      if (!step && !has_bubbles && map_->blind_spot) {
        throw Failure(*map_->blind_spot);
      }
      if (!step && end.kind == TrackEnd::Kind::unknown &&
          (end.why.status() == "unbounded" || (!has_bubbles && track->coldest() > t / 30))) {
        throw Failure(end.why);
      }
      if (step && take_above(step->descent.route->window.hottest) && !take(*step)) {
        return;
      }
      take_above(0);
      return;
    }
    const Track* next = map_->track_of(end.next);
    const double jump = separation(end.next.fields, track->nodes.front().fields);
    if (next == nullptr || jump > 0.2 * potential.scale(end.next.fields, end.next.t)) {
      throw Failure("phase_ends",
                    "the phase at " + potential.describe(track->nodes.front().fields) +
                        " ends at T = " + potential.in_gev(track->coldest()) +
                        " before bubbles have filled the universe, and the fields fall to " +
                        potential.describe(end.next.fields));
    }
    if (end.kind == TrackEnd::Kind::vanishes) {
      smooth.insert(smooth.begin(), {.t_c = {track->coldest(), track->coldest() - end.next.t},
                                     .remark = "the fields jump by " + potential.in_gev(jump) +
                                               ", with no barrier that can be resolved"});
    }
    if (!take_above(0)) {
      return;
    }
    t = end.next.t;
    track = shared(next);
  }
  throw Failure("not_converged", "the universe goes through over 100 phases");
}

void Cooling::follow(const std::function<bool(const Step&)>& take) const {
  follow([](const Descent& /*descent*/, const History& fastest) { return fastest; }, take);
}

}  // namespace wallflow::physics
