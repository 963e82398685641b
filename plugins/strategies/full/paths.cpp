#include "paths.hpp"

#include <algorithm>
#include <cmath>

namespace wallflow::full {
namespace {

/// An element, or one of the two parts into which a point cuts it.
struct Interval {
  std::size_t element = 0;
  double from = 0, to = 0;
  double mass2_from = 0, mass2_to = 0;
  double heavy_slope = 0;
  bool whole = true;
};

class Tracer {
 public:
  Tracer(const Medium& medium, int grading) : medium_(medium), grading_(grading) {
    const Mesh& mesh = medium.mesh();
    result_.stations.reserve(2 * mesh.size());
    for (std::size_t e = 0; e < mesh.size(); ++e) {
      result_.stations.push_back(medium.nodes(e));
      intervals_.push_back({e, mesh.edges[e], mesh.edges[e + 1], medium.edge_mass2()[e],
                            medium.edge_mass2()[e + 1], medium.heavy_slope(e)});
    }
  }

  /// Cuts z's element in two, and returns the number of the edge between the parts.
  std::size_t cut(std::size_t element, double z, const Sloped& mass2) {
    Interval& before = intervals_[element];
    before.whole = false;
    Interval after = before;
    before.to = after.from = z;
    before.mass2_to = after.mass2_from = mass2.value;
    (before.mass2_from < after.mass2_to ? before : after).heavy_slope = std::abs(mass2.slope);
    intervals_.insert(intervals_.begin() + static_cast<std::ptrdiff_t>(element) + 1, after);
    return element + 1;
  }

  [[nodiscard]] std::size_t edge_count() const { return intervals_.size() + 1; }
  [[nodiscard]] bool reaches(std::size_t edge, double k2) const {
    return k2 > (edge == 0 ? intervals_[0].mass2_from : intervals_[edge - 1].mass2_to);
  }

  /// The run of edges, both ends included, that a path through `edge` passes.
  [[nodiscard]] std::array<std::size_t, 2> run_through(std::size_t edge, double k2) const {
    std::size_t first = edge;
    std::size_t last = edge;
    while (first > 0 && reaches(first - 1, k2)) {
      --first;
    }
    while (last + 1 < edge_count() && reaches(last + 1, k2)) {
      ++last;
    }
    return {first, last};
  }

  void add_path(const Label& label, std::size_t first, std::size_t last) {
    const bool open_outside = first == 0;
    const bool open_inside = last + 1 == edge_count();
    inward_.clear();
    for (std::size_t i = open_outside ? 0 : first - 1; i < (open_inside ? last : last + 1); ++i) {
      cross(label, intervals_[i]);
    }
    Path path{.first = result_.segments.size()};
    if (open_outside && open_inside) {
      path.origin = label.direction > 0 ? Origin::outside : Origin::inside;
      fly(label.direction > 0);
    } else {
      path.origin = open_outside ? Origin::outside : open_inside ? Origin::inside : Origin::trapped;
      fly(!open_inside);
      fly(open_inside);
    }
    path.count = result_.segments.size() - path.first;
    result_.paths.push_back(path);
  }

  Paths take() { return std::move(result_); }

 private:
  void fly(bool forward) {
    for (std::size_t i = 0; i < inward_.size(); ++i) {
      Segment next = inward_[forward ? i : inward_.size() - 1 - i];
      next.p_z = forward ? next.p_z : -next.p_z;
      result_.segments.push_back(next);
    }
  }

  /// Newton's method, kept inside its bracket.
  [[nodiscard]] double turning_point(const Interval& interval, double k2) const {
    const bool rising = interval.mass2_to > interval.mass2_from;
    double allowed = rising ? interval.from : interval.to;
    double forbidden = rising ? interval.to : interval.from;
    double z = (allowed + forbidden) / 2;
    for (int step = 0; step < 60; ++step) {
      const Sloped m2 = medium_.mass2(interval.element, z);
      (m2.value < k2 ? allowed : forbidden) = z;
      const double next = z + (k2 - m2.value) / m2.slope;
      if (std::abs(next - z) < 1e-11 * (interval.to - interval.from)) {
        break;
      }
      z = (next - allowed) * (next - forbidden) < 0 ? next : (allowed + forbidden) / 2;
    }
    return z;
  }

  /// Appends the path's way through an interval, in order of z.
  void cross(const Label& label, const Interval& interval) {
    const bool rising = interval.mass2_to > interval.mass2_from;
    const double slowest2 = label.k2 - std::max(interval.mass2_from, interval.mass2_to);
    const bool turns = slowest2 <= 0;
    if (const double length = interval.to - interval.from;
        !turns && slowest2 >= 0.3 * length * interval.heavy_slope) {
      append(label, interval.element, interval.from + length * gauss_x, length * gauss_weight,
             interval.whole);
      return;
    }
    // dτ = dz/p_z is singular where the path turns, or would turn at this slope. Near such a point
    // the nodes are even in the square root of the distance from it, which goes as p_z.
    const double light_end = rising ? interval.from : interval.to;
    const double heavy_end = turns    ? turning_point(interval, label.k2)
                             : rising ? interval.to
                                      : interval.from;
    const double beyond = turns ? 0 : slowest2 / interval.heavy_slope;
    std::vector<double> roots{std::sqrt(beyond + std::abs(heavy_end - light_end))};
    for (int cut = 0; cut < grading_ && 0.2 * roots.back() > std::sqrt(beyond); ++cut) {
      roots.push_back(0.35 * roots.back());
    }
    roots.push_back(std::sqrt(beyond));
    if (!rising) {
      std::ranges::reverse(roots);
    }
    for (std::size_t i = 0; i + 1 < roots.size(); ++i) {
      const double span = roots[i + 1] - roots[i];
      const Nodal root = roots[i] + span * gauss_x;
      append(label, interval.element, heavy_end + (rising ? -1.0 : 1.0) * (root * root - beyond),
             2 * root * std::abs(span) * gauss_weight, false);
    }
  }

  void append(const Label& label, std::size_t element, const Nodal& z, const Nodal& dz,
              bool on_nodes) {
    Segment segment{.k2 = label.k2, .k_dk = label.k_dk, .stations = element};
    if (!on_nodes) {
      segment.stations = result_.stations.size();
      result_.stations.push_back(medium_.stations(element, z));
    }
    // The floor guards against round-off at a turning point.
    segment.p_z = sqrt(max(label.k2 - result_.stations[segment.stations].mass2, 1e-15 * label.k2));
    segment.d_tau = dz / segment.p_z;
    inward_.push_back(segment);
  }

  const Medium& medium_;
  int grading_;
  std::vector<Interval> intervals_;
  Buffer<Segment> inward_;
  Paths result_;
};

}  // namespace

Paths trace_paths(const Medium& medium, std::span<const Label> labels, int grading) {
  Tracer tracer(medium, grading);
  for (const Label& label : labels) {
    for (std::size_t edge = 0; edge < tracer.edge_count(); ++edge) {
      if (tracer.reaches(edge, label.k2)) {
        const auto [first, last] = tracer.run_through(edge, label.k2);
        tracer.add_path(label, first, last);
        edge = last;
      }
    }
  }
  return tracer.take();
}

PathTo trace_path_to(const Medium& medium, double z, double p_z) {
  const Mesh& mesh = medium.mesh();
  const std::size_t element = mesh.element_at(z);
  // Neither part of the element may be empty, and a particle at rest is taken as just arriving.
  const double margin = 1e-9 * mesh.length(element);
  z = std::clamp(z, mesh.edges[element] + margin, mesh.edges[element + 1] - margin);
  const Sloped mass2 = medium.mass2(element, z);
  const Label label{.k2 = mass2.value + std::max(p_z * p_z, 1e-10 * (1 + mass2.value)),
                    .direction = p_z < 0 ? -1 : 1};

  Tracer tracer(medium, 0);
  const std::size_t edge = tracer.cut(element, z, mass2);
  const auto [first, last] = tracer.run_through(edge, label.k2);
  const std::size_t intervals = tracer.edge_count() - 1;
  tracer.add_path(label, first, last);
  PathTo result{tracer.take()};

  // Count the intervals flown in this direction, after those of the way there if it is the way
  // back.
  const std::size_t lowest = first == 0 ? 0 : first - 1;
  const std::size_t highest = std::min(last + 1, intervals);
  const bool way_back = result.paths.segments[0].forward() != (label.direction > 0);
  result.segment = (way_back ? highest - lowest : 0) +
                   (label.direction > 0 ? edge - lowest : highest - edge) - 1;
  return result;
}

}  // namespace wallflow::full
