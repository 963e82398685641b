// Internal: may change in any release.
// Formulas in recipes and matrix-element files. docs/own-physics.md has their grammar.
#pragma once

#include <cstddef>
#include <functional>
#include <map>
#include <memory>
#include <mutex>
#include <optional>
#include <set>
#include <span>
#include <string>
#include <vector>

#include "wallflow/plugin.hpp"

namespace wallflow::internal {

class Program;

/// Held while muParser runs: all its parsers share one locale and one table of messages.
WALLFLOW_API std::mutex& parser_mutex();

/// The numbers that a formula may name, besides pi.
struct Constants {
  std::function<std::optional<double>(const std::string& name)> value = {};
  std::vector<std::string> names = {};  ///< all that `value` knows, for messages
};

/// A compiled function of its variables. It holds no state, so any thread may evaluate it.
class Formula {
 public:
  static constexpr std::size_t max_length = 19'000;  ///< muParser stops at 20,000 bytes
  static constexpr std::size_t max_nesting = 100;

  /// Zero everywhere.
  Formula();
  /// Throws InputError. A variable hides a constant of the same name.
  Formula(const std::string& text, std::span<const std::string> variables,
          const Constants& constants = {});

  struct Term {
    double weight = 1;
    const Formula* formula = nullptr;
    std::vector<std::size_t> variables;  ///< which of the sum's stands for each of its own
  };
  /// Works out only once what several terms have in common.
  static Formula sum(std::span<const Term> terms);

  double operator()(std::span<const double> variables) const;
  /// Many points at once, and several times faster: one list of values for each variable.
  void operator()(std::span<const std::span<const double>> variables,
                  std::span<double> results) const;

 private:
  std::shared_ptr<const Program> program_;
};

/// Whether a formula can spell this as one name.
bool is_name(const std::string& text);

/// One of the recipe's couplings, g_s or g_w.
std::optional<double> formula_coupling(const Context& context, const std::string& name);
/// The value of a formula of those. Throws InputError.
WALLFLOW_API double of_couplings(const std::string& text, const Context& context);

/// What a plugin's formulas see while it is prepared: its `parameters`, which may be formulas
/// themselves, and then the recipe's couplings, g_s and g_w.
class Scope {
 public:
  Scope(const Context& context, const Parameter<std::vector<Entry>>& parameters);
  Scope(const Scope&) = delete;
  Scope& operator=(const Scope&) = delete;
  ~Scope() = default;

  /// Adds a constant that no parameter may hide.
  void define(const std::string& name, double value);
  [[nodiscard]] bool knows(const std::string& name) const;
  /// An error in `text` is blamed on the recipe's `key`, with `place` before the cause.
  Formula compile(const std::string& text, std::span<const std::string> variables,
                  const std::string& key, const std::string& place = {});
  /// A parameter that no formula has read is most likely misspelt.
  void warn_of_unused() const;

 private:
  std::optional<double> value(const std::string& name);
  double evaluate(const Entry& entry);
  void reserve(const std::string& name) const;

  const Context& context_;
  const Parameter<std::vector<Entry>>& parameters_;
  Constants constants_;
  std::map<std::string, const Entry*> entries_;
  std::map<std::string, double> values_;
  std::vector<std::string> pending_;  ///< the parameters that are being worked out
  std::set<std::string> used_;
};

/// The declaration of `parameters`, for every plugin that takes formulas.
class FormulaParameters : public Parameter<std::vector<Entry>> {
 public:
  explicit FormulaParameters(Plugin* owner)
      : Parameter(owner, "parameters",
                  "names for the formulas to use: numbers, or formulas of the couplings and of "
                  "one another",
                  {.fallback = std::vector<Entry>{}}) {}
};

}  // namespace wallflow::internal
