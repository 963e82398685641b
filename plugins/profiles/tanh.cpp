#include <algorithm>
#include <cmath>

#include "wallflow/profile.hpp"

namespace {

using namespace wallflow;
using List = std::vector<double>;

class Tanh final : public Profile {
  Parameter<std::vector<std::string>> names{this,
                                            "fields",
                                            "the fields' names; the built-in masses read the first",
                                            {.fallback = std::vector<std::string>{"phi"}}};
  Parameter<List> vev{
      this, "vev", "each field's value inside the bubble", {.fallback = List{150}, .unit = "GeV"}};
  Parameter<List> outside{this,
                          "outside",
                          "each field's value outside the bubble, or one for all",
                          {.fallback = List{0}, .unit = "GeV"}};
  Parameter<List> widths{this,
                         "width",
                         "each field's thickness L, or one for all",
                         {.fallback = List{5}, .range = positive, .unit = "1/T"}};
  Parameter<List> offset{this,
                         "offset",
                         "the z at which each field is halfway, or one for all",
                         {.fallback = List{0}, .unit = "1/T"}};

  static double of(const List& list, std::size_t index) {
    return list[list.size() > 1 ? index : 0];
  }

  void prepare(const Context& /*context*/) override {
    const std::size_t count = names->size();
    if (count == 0) {
      throw names.error("a wall needs at least one field");
    }
    for (const Parameter<List>* list : {&vev, &outside, &widths, &offset}) {
      const std::size_t given = (*list)->size();
      if (given != count && (given != 1 || list == &vev)) {
        throw list->error("expected one value for each name in `fields` (" + std::to_string(count) +
                          "), but found " + std::to_string(given));
      }
    }
  }

  std::vector<std::string> fields() const override { return names; }
  double width() const override { return widths->front(); }

  Sloped field(std::size_t index, double z) const override {
    const double length = of(widths, index);
    const double step = of(vev, index) - of(outside, index);
    const double x = (z - of(offset, index)) / length;
    // (1 − tanh|x|)/2, in a form that keeps its relative accuracy in the tails.
    const double tail = 1 / (1 + std::exp(2 * std::abs(x)));
    return {.value = x < 0 ? of(outside, index) + step * tail : of(vev, index) - step * tail,
            .slope = 2 * step * tail * (1 - tail) / length};
  }

  std::vector<double> grid() const override {
    // Twelve widths out, a tanh is within 10⁻¹⁰ of its limit.
    constexpr int reach = 12;
    constexpr int per_width = 16;
    List z;
    for (std::size_t index = 0; index < names->size(); ++index) {
      for (int i = -reach * per_width; i <= reach * per_width; ++i) {
        z.push_back(of(offset, index) + of(widths, index) * i / per_width);
      }
    }
    std::sort(z.begin(), z.end());
    const double gap = *std::min_element(widths->begin(), widths->end()) / (2 * per_width);
    List spaced;
    for (const double point : z) {
      if (spaced.empty() || point - spaced.back() > gap) {
        spaced.push_back(point);
      }
    }
    return spaced;
  }
};

}  // namespace

WALLFLOW_PLUGIN(Tanh, .name = "tanh", .summary = "A wall on which each field is a tanh",
                .formula = "φ = outside + (vev − outside) [1 + tanh((z − offset)/width)]/2")
