#include "report/series.hpp"

#include <algorithm>
#include <cmath>
#include <map>

namespace wallflow::framework {

const Point* Series::at(double velocity) const {
  // Two ranges with different steps may reach one velocity with different round-off.
  const double slack = 1e-12 * velocity;
  const auto found = std::ranges::lower_bound(points, velocity - slack, {}, &Point::velocity);
  return found != points.end() && (*found)->velocity <= velocity + slack ? *found : nullptr;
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
  for (const Point* point : first.points) {
    chosen.push_back(point->velocity);
  }
  return thinned(chosen, 4);
}

std::vector<CaseSeries> group_points(const Results& results, const std::string& reference) {
  std::map<std::string, CaseSeries> by_case;
  std::map<std::string, std::size_t> styles;
  for (const Point& point : results.points) {
    if (!std::isfinite(point.velocity)) {
      continue;
    }
    std::vector<Series>& series = by_case[point.case_label].series;
    auto found = std::ranges::find(series, point.strategy, &Series::strategy);
    if (found == series.end()) {
      const std::size_t style = styles.try_emplace(point.strategy, styles.size()).first->second;
      found = series.insert(found, {point.case_label, point.strategy, style});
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
      std::ranges::stable_sort(series.points, {}, &Point::velocity);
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

double deviation(double value, double reference) {
  return reference == 0 ? not_a_number : 100 * (value - reference) / std::abs(reference);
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

const Sample* find_sample(const std::vector<Sample>& samples, const std::string& kind) {
  const auto found = std::ranges::find(samples, kind, &Sample::kind);
  return found == samples.end() ? nullptr : &*found;
}

const std::vector<double>& array_of(const Sample& sample, const std::string& name) {
  static const std::vector<double> none;
  const auto found = std::ranges::find(sample.arrays, name, &Array::name);
  return found == sample.arrays.end() ? none : found->values;
}

std::string word_of(const Sample& sample, const std::string& name) {
  const auto found = sample.words.find(name);
  return found == sample.words.end() ? "" : found->second;
}

}  // namespace wallflow::framework
