#include "wallflow/internal/quadrature.hpp"

#include <gsl/gsl_integration.h>

#include <cmath>
#include <map>
#include <memory>
#include <new>
#include <numbers>

#include "wallflow/internal/gsl.hpp"

namespace wallflow::internal {
namespace {

const Rule& unit_rule(std::size_t count) {
  thread_local std::map<std::size_t, Rule> known;
  Rule& rule = known[count];
  if (rule.size() != count) {
    const QuietGsl quiet;
    // The "fixed" rules are good to round-off at any order; the "glfixed" ones only where
    // tabulated.
    const std::unique_ptr<gsl_integration_fixed_workspace, decltype(&gsl_integration_fixed_free)>
        table(gsl_integration_fixed_alloc(gsl_integration_fixed_legendre, count, 0, 1, 0, 0),
              &gsl_integration_fixed_free);
    if (!table) {
      throw std::bad_alloc();
    }
    for (std::size_t i = 0; i < count; ++i) {
      rule.push_back({gsl_integration_fixed_nodes(table.get())[i],
                      gsl_integration_fixed_weights(table.get())[i]});
    }
  }
  return rule;
}

}  // namespace

Rule gauss(std::size_t count, double from, double to) {
  Rule rule = unit_rule(count);
  for (Node& node : rule) {
    node = {from + (to - from) * node.x, (to - from) * node.weight};
  }
  return rule;
}

Rule gauss_asinh(std::size_t count, double scale, double to) {
  Rule rule = gauss(count, 0, std::asinh(to / scale));
  for (Node& node : rule) {
    node = {scale * std::sinh(node.x), scale * std::cosh(node.x) * node.weight};
  }
  return rule;
}

Rule momentum_rule(std::size_t count, double to) {
  Rule rule = gauss(count, 0, std::sqrt(to));
  for (auto& [x, weight] : rule) {
    weight *= std::pow(x, 5) / (std::numbers::pi * std::numbers::pi);
    x *= x;
  }
  return rule;
}

std::vector<double> with_midpoints(std::span<const double> points) {
  std::vector<double> finer = {points.front()};
  for (std::size_t n = 1; n < points.size(); ++n) {
    finer.insert(finer.end(), {(points[n - 1] + points[n]) / 2, points[n]});
  }
  return finer;
}

void legendre(double c, std::span<double> values) {
  double previous = 0;
  double current = 1;
  for (std::size_t index = 0; index < values.size(); ++index) {
    values[index] = current;
    const auto l = static_cast<double>(index);
    current = ((2 * l + 1) * c * current - l * previous) / (l + 1);
    previous = values[index];
  }
}

}  // namespace wallflow::internal
