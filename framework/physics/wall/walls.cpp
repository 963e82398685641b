#include "physics/wall/walls.hpp"

#include <algorithm>
#include <atomic>
#include <map>
#include <utility>

#include "base/parallel.hpp"

namespace wallflow::physics {
namespace {

/// Reads no speed roughly twice.
struct RememberedPressure {
  PressureSolver* solver;
  std::map<double, Probe> known = {};

  const Probe& rough(double v_w) {
    if (!known.contains(v_w)) {
      known.emplace(v_w, measured(std::ref(*solver), v_w, 0, Effort::rough));
    }
    return known.at(v_w);
  }

  Reading operator()(double v_w, Effort effort) {
    if (effort != Effort::rough) {
      return (*solver)(v_w, effort);
    }
    const Probe& probe = rough(v_w);
    return probe.failure ? throw Failure(*probe.failure) : probe.reading;
  }

  /// The pressure in units of its error, or 0 if it cannot be trusted.
  double significance(double v_w) {
    const Probe& probe = rough(v_w);
    return probe.failure || probe.reading.flaw ? 0 : probe.reading.pressure / probe.reading.error;
  }
};

Findings search_in_parts(RememberedPressure& pressure, const Branches& branches,
                         SearchScope scope) {
  PressureSolver& solver = *pressure.solver;
  const std::vector<double>& speeds = branches.front();
  auto first = speeds.begin();
  if (scope.near > speeds.front() && scope.near <= speeds.back()) {
    first = std::ranges::lower_bound(speeds, scope.near) - 1;
    while (first != speeds.begin() && !(pressure.significance(*first) < -sure_sign)) {
      --first;
    }
  }
  // Two opposed speeds in a row are no accident.
  const auto last = std::find_if(first, speeds.end(), [&, opposed = false](double v_w) mutable {
    const bool twice = std::exchange(opposed, pressure.rough(v_w).opposes());
    return pressure.significance(v_w) > (twice ? 1 : sure_sign);
  });
  Branches rest = branches;
  const auto find_all = [&] {
    rest.front().assign(first, speeds.end());
    return find_zeros(std::ref(pressure), rest);
  };
  if (last == speeds.end()) {
    return find_all();
  }

  rest.front().assign(last, speeds.end());
  Findings slowest;
  const auto find_slowest = [&] {
    slowest = find_zeros(std::ref(pressure), {std::vector(first, last + 1)});
  };
  if (!scope.faster_walls) {
    find_slowest();
    return slowest.failure ? find_all() : slowest;
  }
  Hydrodynamics hydrodynamics = solver.hydrodynamics();
  PressureSolver other(solver, hydrodynamics);
  RememberedPressure above{&other, pressure.known};
  Findings faster;
  framework::for_each_job(2, [&](std::size_t part) {
    if (part == 0) {
      find_slowest();
    } else {
      faster = find_zeros(std::ref(above), rest, Start::above_a_zero);
    }
  });
  solver.count_solves_of(other);
  if (slowest.failure) {  // the trend of the faster speeds may rule out a zero among failed ones
    return find_all();
  }
  slowest.probes.insert(slowest.probes.end(), faster.probes.begin() + 1, faster.probes.end());
  std::ranges::move(faster.zeros, std::back_inserter(slowest.zeros));
  std::ranges::move(faster.warnings, std::back_inserter(slowest.warnings));
  return slowest;
}

}  // namespace

Findings find_walls(PressureSolver& solver, const Branches& branches, SearchScope scope) {
  RememberedPressure pressure{&solver};
  const double slowest = branches.front().front();
  if (scope.near > 0 || pressure.rough(slowest).failure) {
    return search_in_parts(pressure, branches, scope);
  }
  const Problem example = solver.wall_at(slowest).problem;
  Findings findings;
  std::atomic<bool> found = false;
  framework::for_each_job(2, [&](std::size_t part) {
    if (part == 0) {
      findings = search_in_parts(pressure, branches, scope);
      found = true;
    } else if (!found && !example.species.empty()) {
      try {
        solver.strategy().anticipate(example);
      } catch (...) {
        return;  // the solve that needs it will meet the same fault, and name it
      }
    }
  });
  return findings;
}

}  // namespace wallflow::physics
