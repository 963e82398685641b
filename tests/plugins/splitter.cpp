// A stranger's plugin with a splitting, and with an |M|² that reads its legs' energies.
#include <algorithm>
#include <cmath>
#include <wallflow/amplitude.hpp>

namespace {

using namespace wallflow;

class Splitter final : public AmplitudeSet {
  Parameter<double> power{this, "power", "dΓ/dx = x^power/50", {.optional = true}};
  Parameter<std::string> after{this, "after", "what the top becomes", {.fallback = "top"}};
  Parameter<std::vector<double>> order{this,
                                       "legs",
                                       "the order in which to declare top quarks → leptons quarks",
                                       {.optional = true}};

  std::vector<Splitting> splittings() const override {
    const auto rate = [this](double x, std::span<const double> /*p*/, std::span<double> result) {
      std::ranges::fill(result, std::pow(x, *power) / 50);
    };
    return std::vector(power.has_value() ? 1 : 0, Splitting{{"top", "gluon", after}, rate});
  }

  std::vector<Channel> channels() const override {
    if (!order.has_value()) {
      return {};
    }
    const Legs labels{"top", "light_quarks", "leptons", "light_quarks"};
    const std::array states{12.0, 60.0, 18.0, 60.0};
    Channel channel{.reads_energies = true};
    std::array<std::size_t, 4> place{};
    for (std::size_t n = 0; n < 4; ++n) {
      const auto leg = static_cast<std::size_t>(order->at(n));
      channel.legs.at(n) = labels.at(leg);
      place.at(leg) = n;
    }
    const double count = states.at(static_cast<std::size_t>(order->front()));
    channel.squared = [place, count](const Invariants& at, std::span<double> result) {
      for (std::size_t i = 0; i < result.size(); ++i) {
        result[i] = (at.energy[place[0]][i] + 9 * at.energy[place[2]][i]) * 10 / count;
      }
    };
    return {channel};
  }
};

}  // namespace

WALLFLOW_PLUGIN(Splitter, .name = "splitter", .summary = "For tests")
