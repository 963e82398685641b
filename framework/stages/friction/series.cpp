#include "stages/friction/series.hpp"

#include <algorithm>
#include <cmath>
#include <map>

namespace wallflow::framework {

const Row* Series::at(double velocity) const {
  // Two ranges with different steps may reach one velocity with different round-off.
  const double slack = 1e-12 * velocity;
  const auto found = std::ranges::lower_bound(points, velocity - slack, {}, col::point.v);
  return found != points.end() && col::point.v((*found)) <= velocity + slack ? *found : nullptr;
}

const Series* CaseSeries::find(const std::string& strategy) const {
  const auto found = std::ranges::find(series, strategy, &Series::strategy);
  return found == series.end() ? nullptr : &*found;
}

std::string CaseSeries::named(const std::string& prefix) const {
  return result->label == "default" ? "" : prefix + result->label;
}

std::vector<double> CaseSeries::shown_velocities() const {
  const Series& first = series[reference];
  std::vector<double> chosen;
  if (const Sample* settings = find_sample(result->samples, "report")) {
    chosen = array_of(*settings, "velocity");
  }
  std::erase_if(chosen, [&](double v) {
    return std::ranges::none_of(series, [&](const Series& one) { return one.at(v) != nullptr; });
  });
  if (!chosen.empty()) {
    return chosen;
  }
  for (const Row* point : first.points) {
    chosen.push_back(col::point.v(point));
  }
  return thinned(chosen, 4);
}

std::vector<CaseSeries> group_points(const Results& results, const std::string& reference) {
  std::map<std::string, CaseSeries> by_case;
  std::map<std::string, std::size_t> styles;
  for (const Row& point : results.table(col::point).rows) {
    if (!std::isfinite(col::point.v(point))) {
      continue;
    }
    std::vector<Series>& series = by_case[col::point.case_label(point)].series;
    auto found = std::ranges::find(series, col::point.strategy(point), &Series::strategy);
    if (found == series.end()) {
      const std::size_t style =
          styles.try_emplace(col::point.strategy(point), styles.size()).first->second;
      found =
          series.insert(found, {col::point.case_label(point), col::point.strategy(point), style});
    }
    found->points.push_back(&point);
  }
  std::vector<CaseSeries> cases;
  for (const CaseResult& result : results.cases) {
    CaseSeries one = std::move(by_case[result.label]);
    if (one.series.empty()) {
      continue;
    }
    one.result = &result;
    for (Series& series : one.series) {
      std::ranges::stable_sort(series.points, {}, col::point.v);
    }
    const Sample* settings = find_sample(result.samples, "report");
    for (const std::string& label : {settings ? word_of(*settings, "reference") : "", reference}) {
      if (const Series* named = one.find(label)) {
        one.reference = static_cast<std::size_t>(named - one.series.data());
      }
    }
    cases.push_back(std::move(one));
  }
  return cases;
}

std::vector<double> thinned(const std::vector<double>& values, std::size_t count) {
  if (values.size() <= count) {
    return values;
  }
  std::vector<double> kept;
  for (std::size_t n = 0; n < count; ++n) {
    kept.push_back(values[(n * (values.size() - 1) + (count - 1) / 2) / (count - 1)]);
  }
  return kept;
}

}  // namespace wallflow::framework
