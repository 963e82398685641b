// The [couplings] of one case: what the recipe sets, plugins declare and a model fixes.
#pragma once

#include <map>
#include <optional>
#include <set>
#include <string>
#include <vector>

#include "recipe/section.hpp"

namespace wallflow::framework {

class Couplings {
 public:
  explicit Couplings(Section section);

  /// Offers a plugin's default. Two that differ leave the coupling without one.
  void declare(const internal::Declaration& declaration, const std::string& who);
  /// Refuses a recipe that sets another value.
  void fix(const std::string& name, double value, const std::string& who);
  /// Gives a value to those that are formulas, which may use the model's `definitions`. Returns the
  /// names of those that they do use.
  std::vector<std::string> work_out(const std::vector<Entry>& definitions);
  /// Gives a declared coupling its value, within its range.
  void assign(internal::Declaration& declaration, const std::string& who);

  std::optional<double> read(const std::string& name);
  [[nodiscard]] std::vector<std::string> names() const;
  /// Those that are the project's own, or that a plugin has declared or read.
  [[nodiscard]] std::set<std::string> known() const;
  /// Refuses a coupling that the recipe sets and that is not among `known`.
  void check_known(const std::set<std::string>& known) const;
  [[nodiscard]] Node resolved() const;

 private:
  struct State {
    double value = 0;
    bool given = false;
    std::optional<Range> standard = {};  ///< the range of one of the project's own
    bool used = false;
    std::string declared_by = {};
    std::string conflict = {};
    std::optional<std::string> formula = {};  ///< as the recipe gives it
  };

  Section section_;
  std::map<std::string, State> states_;
};

}  // namespace wallflow::framework
