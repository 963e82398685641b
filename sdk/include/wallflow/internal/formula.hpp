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
struct Vocabulary;

/// Held while muParser runs: all its parsers share one locale and one table of messages.
WALLFLOW_API std::mutex& parser_mutex();

/// A compiled function of its variables. It holds no state, so any thread may evaluate it.
class Formula {
 public:
  static constexpr std::size_t max_length = 19'000;  ///< muParser stops at 20,000 bytes
  static constexpr std::size_t max_nesting = 100;

  Formula(double constant = 0);
  static Formula variable(std::size_t number);
  /// Both throw InputError.
  Formula(const std::string& text, const Vocabulary& vocabulary);
  Formula(const std::string& text, std::span<const std::string> variables);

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

  /// Its value, if it has no variable.
  [[nodiscard]] std::optional<double> constant() const;
  [[nodiscard]] bool reads(std::size_t variable) const;
  [[nodiscard]] Formula derivative(std::size_t variable) const;
  /// The formula with one factor of this variable cancelled, if every term shows one.
  [[nodiscard]] std::optional<Formula> divided_by(std::size_t variable) const;
  Formula operator+(const Formula& other) const;
  Formula operator*(const Formula& other) const;

  explicit Formula(Program program);
  [[nodiscard]] const Program& program() const { return *program_; }

 private:
  std::shared_ptr<const Program> program_;
};

/// Several formulas of the same variables. What they have in common is worked out once.
class FormulaList {
 public:
  explicit FormulaList(std::span<const Formula> formulas = {});
  void operator()(std::span<const double> variables, std::span<double> results) const;

 private:
  std::shared_ptr<const Program> program_;
};

/// What the names in a formula stand for, besides pi.
struct Vocabulary {
  std::function<std::optional<Formula>(const std::string& name)> meaning = {};
  std::vector<std::string> names = {};  ///< all that `meaning` knows, for messages
  std::string advice = "Define it in `parameters`, or use one of";  ///< for a name that it lacks
};

/// Names that may be defined by one another. Each is compiled when it is first needed.
class Definitions {
 public:
  struct Source {
    std::function<std::optional<Entry>(const std::string& name)> entry;
    std::string noun;  ///< for messages: "parameter"
    /// The error to throw for a fault in this definition.
    std::function<InputError(const std::string& name, const std::string& cause)> blame;
  };

  /// `outer` has the other names that the definitions may use, and must outlive this.
  Definitions(Source source, const Vocabulary& outer) : source_(std::move(source)), outer_(outer) {}

  /// Empty unless the source has this name.
  std::optional<Formula> find(const std::string& name);
  /// Like `find`, but does not count as a use.
  Formula compiled(const Entry& entry);
  [[nodiscard]] bool used(const std::string& name) const { return used_.contains(name); }

 private:
  Source source_;
  const Vocabulary& outer_;
  std::map<std::string, Formula> formulas_;
  std::vector<std::string> pending_;  ///< those that are being worked out
  std::set<std::string> used_;
};

/// Whether a formula can spell this as one name.
bool is_name(const std::string& text);

/// One of the recipe's couplings, g_s or g_w.
std::optional<double> formula_coupling(const Context& context, const std::string& name);
/// The value of a formula of those and of the model's names. Throws InputError.
WALLFLOW_API double of_couplings(const std::string& text, const Context& context);

/// What a plugin's formulas see while it is prepared. In this order: its variables, its
/// `parameters`, the recipe's couplings with g_s and g_w, and the names of the recipe's model.
class Scope {
 public:
  Scope(const Context& context, std::vector<Entry> parameters, std::vector<std::string> variables);
  Scope(const Scope&) = delete;
  Scope& operator=(const Scope&) = delete;
  ~Scope() = default;

  /// Gives a variable one more name, unless a variable, a parameter or a coupling has it.
  void alias(const std::string& name, std::size_t variable);
  /// An error in `text` is blamed on the recipe's `key`, with `place` before the cause.
  Formula compile(const std::string& text, const std::string& key, const std::string& place = {});
  /// Compiles the parameters that nothing has used, so that their mistakes show. Returns their
  /// names.
  std::vector<std::string> check_unused();
  /// The same, with a warning for each, since it is most likely misspelt.
  void warn_of_unused();
  /// For a model, whose parameters another table may yet read.
  void warn_of_unread();

 private:
  [[nodiscard]] std::optional<Formula> variable(const std::string& name) const;
  std::optional<Formula> coupling(const std::string& name);
  std::optional<Formula> from_model(const std::string& name);

  const Context& context_;
  std::vector<Entry> entries_;
  std::vector<std::string> variables_;
  std::map<std::string, std::size_t> numbers_;  ///< of the variables, by each of their names
  Vocabulary around_parameters_, around_model_;
  Definitions parameters_, model_;
};

/// The declaration of `parameters`, for every plugin that takes formulas.
class FormulaParameters : public Parameter<std::vector<Entry>> {
 public:
  explicit FormulaParameters(Plugin* owner)
      : Parameter(owner, "parameters",
                  "names for the formulas to use: numbers, or formulas that may use one another",
                  {.fallback = std::vector<Entry>{}}) {}
};

}  // namespace wallflow::internal
