// The Standard Model in its symmetric phase, with no Yukawa coupling but the top's.
#include <cmath>
#include <numbers>

#include "gauge_theory.hpp"
#include "wallflow/internal/formula.hpp"
#include "wallflow/internal/text.hpp"

namespace wallflow::theories {

Lagrangian standard_model(const Context& context) {
  std::vector<std::string> read;
  const auto value = [&](const std::string& name, double fallback = 0) {
    const bool given = context.coupling(name) || context.definition(name);
    const double found = given ? internal::of_couplings(name, context) : fallback;
    read.push_back(name + " = " + internal::rounded(found));
    return found;
  };
  const auto gauge = [&](const std::string& name, double fallback = 0) {
    const double alpha = value(name, fallback);
    if (alpha < 0) {
      throw InputError("the coupling " + name + " must be at least 0");
    }
    return std::sqrt(4 * std::numbers::pi * alpha);
  };
  Lagrangian sm;
  sm.add_group({"colour", 3, gauge("alpha_s")});
  sm.add_group({"weak", 2, gauge("alpha_w")});
  sm.add_group({"hypercharge", 1, gauge("alpha_y", 0.01)});

  const Charge none{};
  const Charge fundamental{Rep::fundamental};
  const auto y = [](double charge) { return Charge{.value = charge}; };
  sm.add_field({"Q", Spin::weyl, {fundamental, fundamental, y(1.0 / 6)}, 2});
  sm.add_field({"Q3", Spin::weyl, {fundamental, fundamental, y(1.0 / 6)}});
  sm.add_field({"uR", Spin::weyl, {fundamental, none, y(2.0 / 3)}, 2, true});
  sm.add_field({"tR", Spin::weyl, {fundamental, none, y(2.0 / 3)}, 1, true});
  sm.add_field({"dR", Spin::weyl, {fundamental, none, y(-1.0 / 3)}, 3, true});
  sm.add_field({"L", Spin::weyl, {none, fundamental, y(-1.0 / 2)}, 3});
  sm.add_field({"eR", Spin::weyl, {none, none, y(-1)}, 3, true});
  sm.add_field({"H", Spin::scalar, {none, fundamental, y(1.0 / 2)}});
  sm.add_yukawa("bar(Q3) conj(H) tR", value("y_t"));
  sm.add_quartic("|H|^4", value("lambda_h", 0.129));

  sm.add_name("top", {"Q3[weak=1]", "tR"});
  sm.add_name("light_quarks", {"Q", "Q3[weak=2]", "uR", "dR"});
  sm.add_name("leptons", {"L", "eR"});
  sm.add_name("gluon", {"colour"});
  // At thermal energies a massive vector's third state is its Goldstone. W³ stands for the Z.
  sm.add_name("W", {"weak[1]", "weak[2]", "H[weak=1]"});
  sm.add_name("Z", {"weak[3]", "H[weak=2,im]"});
  sm.add_name("w_boson", {"W", "Z"});
  sm.add_name("higgs", {"H[weak=2,re]"});
  context.note("the Standard Model has " + internal::join(read, ", "));
  return sm;
}

}  // namespace wallflow::theories
