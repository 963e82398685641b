// A plugin declares each parameter once, as a member. Validation, `wallflow plugins`, the resolved
// recipe and the reference page all come from that declaration:
//
//   Parameter<double> width{this, "width", "the wall's thickness L",
//                           {.fallback = 5, .range = positive, .unit = "1/T"}};
#pragma once

#include <limits>
#include <optional>
#include <string>
#include <utility>
#include <variant>
#include <vector>

#include "wallflow/errors.hpp"

namespace wallflow {

class Plugin;

/// A file that the recipe names. The framework has resolved `path` against the recipe's folder.
struct File {
  std::string path;
};

/// One entry of an inline table such as `parameters = { y = 1, m2 = "2*g_s^2" }`.
struct Entry {
  std::string name;
  std::variant<double, std::string> value;
};

/// One entry of a table that holds further tables or lists, whose shape the plugin checks itself.
struct Setting {
  enum class Type { table, list, boolean, number, text };

  Type type = Type::table;
  std::string name;   ///< empty in a list
  double number = 0;  ///< 0 or 1 for a boolean
  std::string text;
  std::vector<Setting> children;
};

/// The types that a parameter may have. A single value in the recipe serves for a list of one.
using Value = std::variant<bool, int, double, std::string, File, std::vector<double>,
                           std::vector<std::string>, std::vector<Entry>, std::vector<Setting>>;

/// Bounds on a number, or on each number of a list. NaN and infinity are always refused.
struct Range {
  double min = -std::numeric_limits<double>::infinity();
  double max = std::numeric_limits<double>::infinity();
  bool open = false;  ///< whether the bounds themselves are refused
};
inline constexpr Range positive{.min = 0, .open = true};
inline constexpr Range non_negative{.min = 0};

/// What a number means to the framework. A plugin gives each role to one parameter at most. If it
/// declares none at all, not even `none`, the names `tolerance` and `order` stand for their roles.
enum class ParameterRole {
  none,
  tolerance,  ///< the relative error allowed in a strategy's friction, and so in the wall's speed
  order,      ///< of an expansion: the report draws the friction against it
  scale,      ///< a model's or a theory's renormalisation scale: a budget halves and doubles it
  screening,  ///< a factor on a theory's screening masses²: a budget halves and doubles it
};

/// A parameter with no `fallback` is required, unless it is `optional`.
template <class T>
struct Rules {
  std::optional<T> fallback = {};
  bool optional = false;
  Range range = {};
  std::string unit = {};
  std::vector<std::string> choices = {};  ///< the words allowed; empty for any text
  std::optional<ParameterRole> role = {};
};

namespace internal {

/// A parameter as the framework sees it.
struct Declaration {
  std::string name;
  std::string help;
  Value value;             ///< always holds the declared type
  bool has_value = false;  ///< before the recipe is read: whether there is a default
  bool optional = false;
  bool coupling = false;  ///< read from [couplings], not from the plugin's own table
  Range range;
  std::string unit;
  std::vector<std::string> choices;
  std::optional<ParameterRole> role = {};
};

template <class T>  // clang-tidy 14 overlooks a move inside a designated initialiser.
Declaration declaration_of(std::string name, std::string help, Rules<T> rules) {  // NOLINT
  return {.name = std::move(name),
          .help = std::move(help),
          .value = Value(std::in_place_type<T>, rules.fallback.value_or(T{})),
          .has_value = rules.fallback.has_value(),
          .optional = rules.optional,
          .range = rules.range,
          .unit = std::move(rules.unit),
          .choices = std::move(rules.choices),
          .role = rules.role};
}

WALLFLOW_API void declare(Plugin* owner, Declaration* declaration);
WALLFLOW_API const std::vector<Declaration*>& declarations(const Plugin& plugin);

}  // namespace internal

/// Holds its value from `Plugin::prepare` on. Read it as a T, or through * and ->.
template <class T>
class Parameter {
 public:
  Parameter(Plugin* owner, std::string name, std::string help, Rules<T> rules = {})
      : declaration_(internal::declaration_of(std::move(name), std::move(help), std::move(rules))) {
    internal::declare(owner, &declaration_);
  }
  Parameter(const Parameter&) = delete;
  Parameter& operator=(const Parameter&) = delete;
  ~Parameter() = default;

  const T& operator*() const { return *operator->(); }
  const T* operator->() const { return &std::get<T>(declaration_.value); }
  operator const T&() const { return **this; }
  /// False only for an optional parameter that the recipe leaves out.
  [[nodiscard]] bool has_value() const { return declaration_.has_value; }
  /// The error to throw from `prepare` when the value is wrong: it points at this key's line.
  [[nodiscard]] InputError error(const std::string& cause) const {
    return InputError(cause, declaration_.name);
  }
  /// Likewise for a key inside this table, such as "top" or "top.states".
  [[nodiscard]] InputError error_in(const std::string& key, const std::string& cause) const {
    return InputError(cause, declaration_.name + "." + key);
  }

 private:
  friend class Coupling;
  internal::Declaration declaration_;
};

struct CouplingInfo {
  const char* name;
  const char* help;
  double fallback;
  Range range = {};
};

/// A number from the recipe's [couplings], shared by all plugins that declare the same name.
class Coupling : public Parameter<double> {
 public:
  Coupling(Plugin* owner, const CouplingInfo& info)
      : Parameter(owner, info.name, info.help, {.fallback = info.fallback, .range = info.range}) {
    declaration_.coupling = true;
  }
};

/// The couplings that every formula can read.
namespace couplings {
inline constexpr CouplingInfo alpha_s{"alpha_s", "the strong coupling, g_s²/4π", 0.12, positive};
inline constexpr CouplingInfo alpha_w{"alpha_w", "the weak coupling, g_w²/4π", 1.0 / 30, positive};
inline constexpr CouplingInfo y_t{"y_t", "the top quark's Yukawa coupling", 1, non_negative};
}  // namespace couplings

}  // namespace wallflow
