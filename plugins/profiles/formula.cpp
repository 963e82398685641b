#include "wallflow/internal/formula.hpp"

#include <algorithm>
#include <cmath>

#include "common/survey.hpp"
#include "wallflow/internal/text.hpp"

namespace {

using namespace wallflow;
using internal::in_quotes;
using internal::rounded;

/// The wall is looked for within this distance of z = 0, in 1/T.
constexpr double reach = 1e6;

class FormulaWall final : public Profile {
  Parameter<std::vector<std::string>> names{this,
                                            "fields",
                                            "the fields' names; the built-in masses read the first",
                                            {.fallback = std::vector<std::string>{"phi"}}};
  Parameter<std::vector<std::string>> texts{
      this, "profile", "each field, as a formula of z in 1/T and T in GeV", {.unit = "GeV"}};
  internal::FormulaParameters parameters{this};

  struct Field {
    internal::Formula formula;
    double temperature = 0;
    double from = 0;  ///< it is constant beyond these two
    double to = 0;
    double step = 0;  ///< for its derivative

    [[nodiscard]] double anywhere(double z) const { return formula(std::array{z, temperature}); }
    [[nodiscard]] double at(double z) const { return anywhere(std::clamp(z, from, to)); }
  };
  std::vector<Field> shapes;
  profiles::Survey surveyed;

  InputError fault(std::size_t index, const std::string& cause) const {
    return texts.error("the field " + in_quotes((*names)[index]) + " " + cause);
  }

  /// Walks out from z = 0. A formula such as eᶻ/(1 + eᶻ) overflows long after it has levelled off.
  void sample_outwards(std::size_t index, std::vector<double>& z) {
    Field& shape = shapes[index];
    std::array<double, 2> trouble = {0, 0};
    for (const double side : {-1, 1}) {
      for (double r = 0; r < reach; r += std::max(0.01, r / 500)) {
        if (!std::isfinite(shape.anywhere(side * r))) {
          if (r == 0) {
            throw fault(index, "is not finite at z = 0");
          }
          trouble[side > 0 ? 1 : 0] = side * r;
          break;
        }
        z.push_back(side * r);
        (side < 0 ? shape.from : shape.to) = side * r;
      }
    }
    std::ranges::sort(z);
    for (const double end : {shape.from, shape.to}) {
      double drift = 0;
      for (const double share : {0.5, 0.71, 0.87}) {
        drift = std::max(drift, std::abs(shape.at(end) - shape.at(share * end)));
      }
      const double bad = trouble[end > 0 ? 1 : 0];
      if (drift > 1e-5 * range(shape, z) || end == 0) {
        throw fault(index,
                    bad != 0 ? "is not finite at z = " + rounded(bad, 3)
                             : std::string("does not level off as z → ") + (end < 0 ? "−∞" : "+∞"));
      }
    }
  }

  static double range(const Field& shape, const std::vector<double>& z) {
    const auto [low, high] = std::ranges::minmax(z, {}, [&](double at) { return shape.at(at); });
    return shape.at(high) - shape.at(low);
  }

  /// Halves every step over which the field moves by more than a small part of its range.
  void resolve(std::size_t index, std::vector<double>& z) {
    constexpr std::size_t most_points = 200'000;
    Field& shape = shapes[index];
    const double whole = range(shape, z);
    std::vector<double> ahead(z.rbegin(), z.rend() - 1);
    z.resize(1);
    double steepest = 0;
    while (!ahead.empty()) {
      const double gap = ahead.back() - z.back();
      const double change = std::abs(shape.at(ahead.back()) - shape.at(z.back()));
      if (!std::isfinite(change)) {
        throw fault(index, "is not finite at z = " + rounded(ahead.back()));
      }
      if (z.size() > most_points) {
        throw fault(index, "oscillates too much to be a wall");
      }
      if (change <= whole / 500 + 1e-13 * std::abs(shape.at(z.back()))) {
        steepest = gap > 0 ? std::max(steepest, change / gap) : steepest;
        z.push_back(ahead.back());
        ahead.pop_back();
      } else if (gap < 1e-7) {
        throw fault(index, "jumps at z = " + rounded(std::round(z.back() * 1e5) / 1e5 + 0.0) +
                               ", but a wall must be continuous");
      } else {
        ahead.push_back(z.back() + gap / 2);
      }
    }
    shape.step = steepest > 0 ? 1e-3 * whole / steepest : 1;
  }

  void prepare(const Context& context) override {
    if (names->empty() || texts->size() != names->size()) {
      throw texts.error("expected one formula for each name in `fields` (" +
                        std::to_string(names->size()) + "), but found " +
                        std::to_string(texts->size()));
    }
    internal::Scope scope(context, parameters, {"z", "T"});
    std::vector<double> all;
    for (std::size_t index = 0; index < names->size(); ++index) {
      shapes.push_back({scope.compile((*texts)[index], "profile"), context.temperature()});
      std::vector<double> z;
      sample_outwards(index, z);
      resolve(index, z);
      all.insert(all.end(), z.begin(), z.end());
    }
    scope.warn_of_unused();
    std::ranges::sort(all);
    all.erase(std::unique(all.begin(), all.end()), all.end());
    surveyed = profiles::survey(*this, all);
    if (surveyed.width == 0) {
      throw texts.error("no field changes with z, so there is no wall");
    }
  }

  std::vector<std::string> fields() const override { return names; }
  double width() const override { return surveyed.width; }
  std::vector<double> grid() const override { return surveyed.grid; }

  Sloped field(std::size_t index, double z) const override {
    const Field& f = shapes[index];
    const double h = f.step;
    return {f.at(z),
            (8 * (f.at(z + h) - f.at(z - h)) - (f.at(z + 2 * h) - f.at(z - 2 * h))) / (12 * h)};
  }
};

}  // namespace

WALLFLOW_PLUGIN(FormulaWall, .name = "formula",
                .summary = "A wall whose fields are formulas in the recipe",
                .formula = "φ = profile(z), with the bubble's inside at z → +∞")
