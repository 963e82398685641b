// What all plugins share: their base class, what they may ask of the recipe, and their export.
#pragma once

#include <cstdint>
#include <memory>
#include <optional>
#include <string>
#include <string_view>
#include <vector>

#include "wallflow/errors.hpp"
#include "wallflow/parameter.hpp"
#include "wallflow/values.hpp"

namespace wallflow {

/// A kind of plugin. Its interface declares it, and each plugin brings it to the framework:
///   static constexpr Kind kind{"bounce", "[bounce]"};
struct Kind {
  std::string_view name;
  std::string_view table;            ///< of a recipe, in which such a plugin is named
  int rank = 100;                    ///< kinds are listed by this, and then by name
  std::string_view command = "run";  ///< that runs the recipe of its template

  constexpr bool operator==(const Kind& other) const { return name == other.name; }
  /// So that `switch` works on the kinds below.
  constexpr operator int() const { return rank; }

  static const Kind species, amplitude, profile, strategy, model;
};
inline constexpr Kind Kind::species{"species", "[species.LABEL]", 0};
inline constexpr Kind Kind::amplitude{"amplitude", "[process.LABEL]", 1};
inline constexpr Kind Kind::profile{"profile", "[wall]", 2};
inline constexpr Kind Kind::strategy{"strategy", "[strategy.LABEL]", 3};
inline constexpr Kind Kind::model{"model", "[model]", 4, "velocity"};

/// The rest of the recipe, valid during `Plugin::prepare` only. The framework implements it.
/// Plugins are prepared in this order: the model or profile, species, amplitudes, strategies.
class WALLFLOW_API Context {
 public:
  virtual ~Context();
  /// The key of this plugin's table.
  [[nodiscard]] virtual std::string label() const = 0;
  /// The plasma's temperature in GeV.
  [[nodiscard]] virtual double temperature() const = 0;
  /// A coupling whose name is known only at run time, as in a formula. Others are best declared.
  [[nodiscard]] virtual std::optional<double> coupling(const std::string& name) const = 0;
  /// Every name that `coupling` knows.
  [[nodiscard]] virtual std::vector<std::string> coupling_names() const = 0;
  /// The names of the wall's fields. Empty for a model or a profile, which define them.
  [[nodiscard]] virtual std::vector<std::string> fields() const = 0;
  /// The recipe's species. Empty until they are all prepared.
  [[nodiscard]] virtual std::vector<SpeciesInfo> species() const = 0;
  /// Tells the user, and keeps the message with the results.
  virtual void warn(const std::string& message) const = 0;
  /// Says how an input was read. `wallflow check` prints it.
  virtual void note(const std::string& message) const;
  /// For a profile: refuses the recipe with `cause` if a mass depends on this field. With an empty
  /// `field`, if one depends on which field comes first, as the built-in masses do.
  virtual void refuse_if_read(const std::string& field, const std::string& cause) const;
  /// One of the names that the recipe's model defines. See `Model::definitions`.
  [[nodiscard]] virtual std::optional<Entry> definition(const std::string& name) const;
  /// Every name that `definition` knows.
  [[nodiscard]] virtual std::vector<std::string> definition_names() const;
  /// For a model: warns with `message`, unless some other table reads this definition.
  virtual void warn_unless_read(const std::string& name, const std::string& message) const;
  /// For a species: the particles of the recipe's model.
  [[nodiscard]] virtual std::vector<ModelParticle> particles() const;
};

/// The framework constructs a plugin, fills its parameters and calls `prepare` once. After that it
/// calls only const members, from several threads at once.
class WALLFLOW_API Plugin {
 public:
  Plugin() = default;
  Plugin(const Plugin&) = delete;
  Plugin& operator=(const Plugin&) = delete;
  virtual ~Plugin();

  /// The place to read files, compile formulas and throw InputError.
  virtual void prepare(const Context& context);

 private:
  friend void internal::declare(Plugin* owner, internal::Declaration* declaration);
  friend const std::vector<internal::Declaration*>& internal::declarations(const Plugin& plugin);
  std::vector<internal::Declaration*> declarations_;
};

/// A paper, for `citations.bib` and the report.
struct Reference {
  std::string key;      ///< for \cite
  std::string authors;  ///< as BibTeX wants them, joined by "and"
  std::string title;
  int year = 0;
  std::string arxiv = {};
};

/// What `wallflow plugins NAME` prints beside the parameters.
struct About {
  std::string name;  ///< unique within the plugin's kind
  std::string summary;
  std::string formula = {};
  std::vector<Reference> references = {};
  /// It serves a table that has one of its keys, and whose label names no plugin. A species with
  /// this also serves the model's particles.
  bool any_label = false;
};

namespace internal {

/// Raised whenever a plugin must be recompiled: on any change to an SDK class's layout.
inline constexpr std::uint32_t abi_version = 4;

/// Plain C data, read before any C++ object crosses the boundary. Its layout never changes.
struct Stamp {
  std::uint32_t abi = abi_version;
  /// These tell apart standard libraries, and their debug modes, that cannot be mixed.
  std::uint32_t string_size = sizeof(std::string);
  std::uint32_t vector_size = sizeof(std::vector<double>);
};

struct Export {
  Kind kind;
  About about;
  std::unique_ptr<Plugin> (*create)();
};

}  // namespace internal
}  // namespace wallflow

/// Exports a library's one plugin: WALLFLOW_PLUGIN(Top, .name = "top", .summary = "…")
#define WALLFLOW_PLUGIN(Class, ...)                                                         \
  extern "C" WALLFLOW_API const ::wallflow::internal::Stamp wallflow_stamp{};               \
  extern "C" WALLFLOW_API const ::wallflow::internal::Export* wallflow_export() {           \
    static const ::wallflow::internal::Export exported{                                     \
        Class::kind, ::wallflow::About{__VA_ARGS__},                                        \
        []() -> std::unique_ptr<::wallflow::Plugin> { return std::make_unique<Class>(); }}; \
    return &exported;                                                                       \
  }
