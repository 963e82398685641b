#include "physics/wall/probes.hpp"

#include <algorithm>
#include <cmath>

namespace wallflow::physics {

bool Probe::forbidden() const {
  return failure && (failure->status() == "no_flow" || failure->status() == "phase_ends");
}

Probe measured(const PressureAt& pressure, double v_w, std::size_t branch, Effort effort) {
  try {
    return {v_w, branch, pressure(v_w, effort), effort};
  } catch (const Failure& failure) {
    return {.v_w = v_w, .branch = branch, .failure = failure};
  }
}

double yardstick(double v_w) { return std::min({1.0, 5 * v_w, 10 * (1 - v_w)}); }

Probes::Probes(const PressureAt& pressure, const Branches& branches, Start start)
    : pressure_(pressure) {
  for (std::size_t branch = 0; branch < branches.size(); ++branch) {
    for (const double v : branches[branch]) {
      add(v, branch);
    }
  }
  // The zero is slower still if the first speed that works is opposed.
  constexpr double slowest = 1e-6;
  const auto too_fast = [&] {
    const Probe* first = probes_.front().failure ? neighbour(0, 1) : &probes_.front();
    return first != nullptr && first->opposes() && !probes_.front().forbidden();
  };
  while (start == Start::below_all_zeros && too_fast() && probes_.front().v_w > slowest) {
    add(probes_.front().v_w / 4, 0);
  }
  approach_edges();
  follow_trends();
  look_into_peaks();
  settle_doubts(start == Start::above_a_zero);
  approach_edges();
}

void Probes::insert(Probe probe) {
  const auto place = std::ranges::lower_bound(probes_, probe.v_w, {}, &Probe::v_w);
  if (place != probes_.end() && place->v_w == probe.v_w) {
    *place = std::move(probe);
  } else {
    probes_.insert(place, std::move(probe));
  }
}

void Probes::add(double v_w, std::size_t branch) {
  insert(measured(pressure_, v_w, branch, Effort::rough));
}

void Probes::add_failed(Probe probe) {
  insert(std::move(probe));
  approach_edges();
}

bool Probes::joined(std::size_t i) const {
  return i + 1 < probes_.size() && probes_[i].branch == probes_[i + 1].branch &&
         !probes_[i].failure && !probes_[i + 1].failure;
}

const Probe* Probes::neighbour(std::size_t i, int side) const {
  for (std::size_t j = i + side; j < probes_.size() && probes_[j].branch == probes_[i].branch;
       j += side) {
    if (!probes_[j].failure) {
      return &probes_[j];
    }
  }
  return nullptr;
}

/// A zero may lie between a speed that works and one that does not. It surely lies somewhere in a
/// gap across which the sign changes, so the edges of that one are found the most closely.
void Probes::approach_edges() {
  bool stopped = false;
  for (std::size_t i = 0; i + 1 < probes_.size();) {
    const Probe& a = probes_[i];
    const Probe& b = probes_[i + 1];
    stopped = stopped || a.opposes();
    double resolution = HUGE_VAL;
    if (a.branch == b.branch && a.failure.has_value() != b.failure.has_value()) {
      const Probe* below = a.failure ? neighbour(i, -1) : &a;
      const Probe* above = b.failure ? neighbour(i + 1, 1) : &b;
      const bool was_opposed = below != nullptr ? below->opposes() : stopped;
      const bool crosses = above != nullptr ? above->opposes() != was_opposed : !stopped;
      const bool from_rest = below == nullptr && a.branch == 0;
      if (crosses && (!stopped || below != nullptr)) {
        resolution = 2e-4 * yardstick(b.v_w);
      } else if (!stopped && !from_rest) {
        resolution = b.forbidden() ? 2e-4 * yardstick(b.v_w) : 0.02;
      }
    }
    if (b.v_w - a.v_w > resolution) {
      add((a.v_w + b.v_w) / 2, a.branch);
    } else {
      ++i;
    }
  }
}

/// Whether probe i is nearer to zero than its neighbours on both sides, with the same sign.
bool Probes::is_peak(std::size_t i) const {
  const auto further = [&](std::size_t j) {
    return probes_[j].reading.pressure / probes_[i].reading.pressure > 1;
  };
  return i > 0 && joined(i - 1) && joined(i) && further(i - 1) && further(i + 1);
}

/// A pressure that heads for zero, and then is not there, may have crossed it and come back.
void Probes::follow_trends() {
  int budget = 8;
  for (std::size_t i = 1; i + 1 < probes_.size() && budget > 0; ++i) {
    if (!joined(i - 1) || !joined(i) || probes_[i].opposes() != probes_[i + 1].opposes() ||
        probes_[i].opposes() != probes_[i - 1].opposes()) {
      continue;
    }
    const Probe here = probes_[i];
    const double slope =
        (here.reading.pressure - probes_[i - 1].reading.pressure) / (here.v_w - probes_[i - 1].v_w);
    const double ahead = -here.reading.pressure / slope;
    const double gap = probes_[i + 1].v_w - here.v_w;
    if (ahead > 0 && ahead < gap / 2 && gap > 1e-3) {
      add(here.v_w + std::max(1.5 * ahead, gap / 4), here.branch);
      --budget;
    }
  }
}

/// A pair of zeros may hide between the probes beside a peak that comes close.
void Probes::look_into_peaks() {
  int budget = 24;
  for (std::size_t i = 1; i + 1 < probes_.size() && budget > 0; ++i) {
    if (!is_peak(i)) {
      continue;
    }
    const Probe left = probes_[i - 1];
    const Probe peak = probes_[i];
    const Probe right = probes_[i + 1];
    // A curve that bends one way stays below each chord's continuation.
    const double a = peak.v_w - left.v_w;
    const double b = right.v_w - peak.v_w;
    const double gain_right = std::abs(peak.reading.pressure - left.reading.pressure) * b / a;
    const double gain_left = std::abs(peak.reading.pressure - right.reading.pressure) * a / b;
    const bool to_left = gain_left > gain_right;
    if (2 * std::max(gain_left, gain_right) > std::abs(peak.reading.pressure) &&
        std::max(a, b) > 1e-3) {
      const bool lopsided = std::max(a, b) > 3 * std::min(a, b);
      add(peak.v_w + ((lopsided ? a > b : to_left) ? -a : b) / 2, peak.branch);
      --budget;
      --i;
    }
  }
}

/// Where a sign alone decides whether there is a zero, a rough one is not to be trusted: least of
/// all below the first zero, where it decides the outcome.
void Probes::settle_doubts(bool stopped) {
  for (std::size_t i = 0; i < probes_.size(); ++i) {
    Probe& probe = probes_[i];
    const bool decisive = i == 0 || !joined(i - 1) || !joined(i) || is_peak(i);
    // Two opposed speeds in a row are no accident.
    stopped = stopped || (i > 0 && probes_[i - 1].opposes() && probe.opposes());
    // Beyond the answer, a speed with no steady wall is not worth a dearer solve.
    if (!probe.failure && decisive && !(stopped && probe.reading.flaw) &&
        std::abs(probe.reading.pressure) < (stopped ? 1 : sure_sign) * probe.reading.error) {
      const Probe better = measured(pressure_, probe.v_w, probe.branch, Effort::sign);
      if (!better.failure || std::abs(probe.reading.pressure) < 3 * probe.reading.error) {
        probe = better;
      }
    }
  }
}

}  // namespace wallflow::physics
