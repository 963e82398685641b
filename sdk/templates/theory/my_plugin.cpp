#include <wallflow/theory.hpp>

namespace {

using namespace wallflow;

// A fermion χ that annihilates into a real scalar a, by a Yukawa coupling.
class MyPlugin final : public Theory {
  Parameter<double> y{this, "y", "the Yukawa coupling", {.fallback = 1, .range = positive}};

  double mass2() const { return y * y / 8; }  // χ's, in T²

  std::vector<FieldState> states() const override {
    return {{"chi", "chi", Statistics::fermion, 4, mass2()},
            {"a", "a", Statistics::boson, 1, y * y / 6}};
  }
  std::vector<std::string> names() const override { return {"chi", "a"}; }
  std::vector<std::size_t> select(const std::string& name) const override {
    if (name != "chi" && name != "a") {
      throw InputError("this theory has only 'chi' and 'a'");
    }
    return {name == "chi" ? 0U : 1U};
  }

  // One process, to its leading logarithm. Add the others in the same way.
  Interactions interactions(std::span<const SpeciesInfo> species,
                            std::span<const std::size_t> owners) const override {
    const std::string& chi = species[owners[0]].label;
    const std::string& a = species[owners[1]].label;
    const double y4 = y * y * y * y;
    // |M|², averaged over the states of the first leg and summed over the others'.
    const auto squared = [y4, m2 = mass2()](const Invariants& at, std::span<double> result) {
      for (std::size_t i = 0; i < result.size(); ++i) {
        const double t = at.t[i];
        const double u = at.u[i];
        result[i] = y4 * u * t * (1 / ((t - m2) * (t - m2)) + 1 / ((u - m2) * (u - m2)));
      }
    };
    const std::string sum = std::to_string(4 * y4);
    const std::string m2 = std::to_string(mass2());
    return {{{.channel = {{chi, chi, a, a}, squared},
              .readable = sum + " (u/t + t/u)",
              .covariant = sum + "*u*t*(1/(t - " + m2 + ")^2 + 1/(u - " + m2 + ")^2)"}}};
  }
};

}  // namespace

WALLFLOW_PLUGIN(MyPlugin, .name = "my_plugin",
                .summary = "A fermion and a scalar with a Yukawa coupling")
