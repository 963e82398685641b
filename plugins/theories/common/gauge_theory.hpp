// What the shipped theories share: given a Lagrangian, all else follows.
#pragma once

#include <memory>

#include "lagrangian.hpp"
#include "wallflow/theory.hpp"

namespace wallflow::theories {

struct Plasma;

class GaugeTheory : public Theory {
 protected:
  [[nodiscard]] virtual Lagrangian write(const Context& context) const = 0;

 private:
  void prepare(const Context& context) final;
  [[nodiscard]] std::vector<FieldState> states() const final;
  [[nodiscard]] std::vector<std::string> names() const final { return lagrangian_.names(); }
  [[nodiscard]] std::vector<std::size_t> select(const std::string& name) const final {
    return lagrangian_.select(name);
  }
  [[nodiscard]] Interactions interactions(std::span<const SpeciesInfo> species,
                                          std::span<const std::size_t> owners) const final;
  [[nodiscard]] std::string name_of_its_like(std::size_t state) const;

  void run_couplings();

  Parameter<double> scale_{
      this,
      "scale",
      "the gauge couplings are run to this many times the scale that they are given at",
      {.fallback = 1, .range = positive, .role = ParameterRole::scale}};
  Parameter<double> screening_{
      this,
      "screening",
      "a factor on the masses² that screen exchanges",
      {.fallback = 1, .range = {.min = 0.01, .max = 100}, .role = ParameterRole::screening}};
  Lagrangian lagrangian_;
  std::shared_ptr<const Plasma> plasma_;
};

Lagrangian standard_model(const Context& context);

inline Reference arnold_moore_yaffe_2002() {
  return {"Arnold:2002zm", "Arnold, Peter and Moore, Guy D. and Yaffe, Laurence G.",
          "Effective kinetic theory for high temperature gauge theories", 2002, "hep-ph/0209353"};
}

}  // namespace wallflow::theories
