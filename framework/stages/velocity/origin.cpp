#include "stages/velocity/origin.hpp"

#include <algorithm>
#include <numbers>

#include "base/guard.hpp"
#include "base/strings.hpp"

namespace wallflow::framework {
namespace {

using namespace physics;

std::string gev(double value) { return rounded(value, 6) + " GeV"; }

FreeEnergy free_energy_of(const Case& one) {
  const PreparedPlugin<Model>& model = one.model;
  Domain domain = guarded(model.who, [&] { return model.plugin->domain(); });
  domain.uncertainty = 0;  // it is that of `potential`, around one wall
  return {[model](std::span<const double> fields, double t) {
            return guarded(model.who, [&] { return model.plugin->potential_anywhere(fields, t); });
          },
          domain, one.fields};
}

PhaseHints hints_of(const Case& one) {
  const auto [outside, inside] = guesses_of(one);
  return {outside.empty() ? std::vector<Fields>{} : std::vector{outside, inside}, one.temperature};
}

/// Whether the model's guesses lead to this step's phases, at its T_n.
bool is_guessed(const Case& one, const Cooling& cooling, const Step& step) {
  const double t = step.history.nucleation.t;
  const PhaseMap& map = cooling.map();
  try {
    const PhaseGuess guess = guarded(one.model.who, [&] { return one.model.plugin->phases(t); });
    const auto leads_to = [&](const Fields& start, const Track& track) {
      const auto found =
          start.size() == one.fields.size() ? map.potential().roll(start, t) : std::nullopt;
      return found && map.track_of(*found) == map.track_of(track.exactly(map.potential(), t));
    };
    return leads_to(guess.outside, *step.descent.route->outside) &&
           leads_to(guess.inside, *step.descent.route->inside);
  } catch (const Failure&) {
    return false;
  }
}

Origin at_nucleation(const Case& one, const Cooling& cooling) {
  const bool has_guesses = !guesses_of(one).outside.empty();
  std::optional<Step> first;
  std::optional<Step> chosen;
  std::string cause = "the universe takes no first-order step";
  cooling.follow([&](const Step& step) {
    if (step.history.nucleation.reached()) {
      first = first.value_or(step);
      chosen = !has_guesses || is_guessed(one, cooling, step) ? std::optional(step) : chosen;
    } else if (step.descent.route != nullptr) {
      cause = why_no_nucleation(step);
    }
    return !chosen;
  });
  if (!first) {
    throw Failure("no_nucleation",
                  "there is no T_n, since " + cause + ". `wallflow transition` shows the phases");
  }
  const Step step = chosen.value_or(*first);
  Origin origin = origin_on(one, *step.descent.route, step.history.nucleation.t);
  origin.warnings = doubts_of(cooling.map());
  if (!chosen) {
    origin.warnings.push_back(
        "the model's guesses are the phases of no step that nucleates, so the wall is that of the "
        "first, from " +
        cooling.map().potential().describe(origin.phases.outside) + " to " +
        cooling.map().potential().describe(origin.phases.inside) +
        "; correct the guesses, or remove them");
  }
  return origin;
}

Origin at_given_temperature(const Case& one, const Cooling& cooling) {
  const double t = one.temperature;
  const Route* chosen = nullptr;
  cooling.follow([&](const Step& step) {
    const Route* route = step.descent.route;
    const bool coexist = route != nullptr && route->outside->exists(t) && route->inside->exists(t);
    if (coexist && (chosen == nullptr || t < route->window.hottest)) {
      chosen = route;
    }
    // Once this step is over the universe is in a later phase, which may have a wall
    // too.
    return chosen == nullptr || t < step.history.finish.t;
  });
  if (chosen == nullptr) {
    throw Failure(
        "one_minimum",
        "at T = " + gev(t) + " no first-order step has both its phases, so there is no wall");
  }
  const auto [outside, inside] = chosen->phases(t);
  return {one, {outside.fields, inside.fields}, doubts_of(cooling.map())};
}

}  // namespace

PhaseGuess guesses_of(const Case& one) {
  PhaseGuess guess =
      guarded(one.model.who, [&] { return one.model.plugin->phases(one.temperature); });
  const auto fits = [&](const Fields& fields) {
    return fields.size() == one.fields.size() &&
           std::ranges::all_of(fields, [](double x) { return std::isfinite(x); });
  };
  if (!(guess.outside.empty() && guess.inside.empty()) &&
      !(fits(guess.outside) && fits(guess.inside))) {
    throw Failure("plugin_error", one.model.who + " must guess a finite value for each field");
  }
  return guess;
}

std::shared_ptr<const Cooling> cooling_of(const Case& one) {
  const PreparedPlugin<Bounce> bounce = one.plugins_of<Bounce>().at(0);
  using std::numbers::pi;
  return std::make_shared<const Cooling>(
      free_energy_of(one), hints_of(one),
      [bounce](const Barrier& barrier) {
        return guarded(bounce.who, [&] { return bounce.plugin->solve(barrier); });
      },
      pi * pi / 30 * one.decoupled.states * std::pow(one.decoupled.ratio, 4));
}

std::vector<std::string> doubts_of(const PhaseMap& map) {
  std::vector<std::string> doubts;
  if (map.unbounded) {
    doubts.push_back(std::string(map.unbounded->what()) +
                     ". No bubble of that is counted; if it matters, add the terms that bound V");
  }
  if (map.blind_spot) {
    doubts.push_back("a phase may have been missed, since " + std::string(map.blind_spot->what()) +
                     "; check V there, and the phases on the page");
  }
  return doubts;
}

std::string why_no_nucleation(const Step& step) {
  const History& history = step.history;
  return "S₃/T is at least " + rounded(history.least.action, 5) +
         ", at T = " + gev(history.least.t) + ", and no bubble forms down to " +
         gev(history.t.back());
}

Origin origin_on(const Case& one, const Route& route, double t) {
  const auto [outside, inside] = route.phases(t);
  Origin origin{one.at_temperature(t), {outside.fields, inside.fields}};
  origin.one.model = one.model;  // the very potential that the bubbles formed in
  return origin;
}

Origin origin_of(const Case& one) {
  if (one.has_temperature) {
    PhaseGuess guess = guesses_of(one);
    return guess.outside.empty() ? at_given_temperature(one, *cooling_of(one))
                                 : Origin{one, std::move(guess)};
  }
  return at_nucleation(one, *cooling_of(one));
}

std::string temperatures_with_wall(const Case& one) {
  try {
    const PhaseMap map(free_energy_of(one), hints_of(one), 0.01);
    std::vector<std::string> spans;
    for (const Track& track : map.tracks()) {
      // The universe leaves the first track, and may enter any that is deeper.
      for (const auto& route : routes_from(map, std::make_shared<const Track>(track), {})) {
        const Route::Window& window = route->window;
        const double t = window.hottest;
        if (&track == &map.tracks().front() || window.t_c.value > 0) {
          spans.push_back(
              (window.coldest > 1.01 * map.coldest() ? "from " + gev(window.coldest) + " to "
                                                     : "below ") +
              gev(t) + ", between " + map.potential().describe(route->outside->at(t).fields) +
              " and " + map.potential().describe(route->inside->at(t).fields));
        }
      }
    }
    spans.resize(std::min<std::size_t>(spans.size(), 4));
    return spans.empty() ? ""
                         : ". A wall needs T " + join(spans, ", or ") +
                               ". With no plasma.temperature, T_n is found";
  } catch (const Failure&) {
    return "";
  }
}

}  // namespace wallflow::framework
