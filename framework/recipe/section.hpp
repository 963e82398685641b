// Reads one table of a recipe against declarations, and records what it resolved to.
#pragma once

#include <filesystem>
#include <optional>
#include <string>
#include <vector>

#include "recipe/key_survey.hpp"
#include "recipe/values.hpp"

namespace wallflow::framework {

class Section {
 public:
  /// `table` may be null where the recipe has none: `origin` then stands for its line. `path` is
  /// its dotted key, and files are relative to `folder`. A `survey` is told each dotted key that is
  /// asked for, and with one no key is required.
  Section(const Node* table, std::string path, std::string origin, std::filesystem::path folder,
          KeySurvey* survey = nullptr);

  /// A table inside this one. Hand its `finish()` back through `record`.
  Section child(const std::string& key);

  /// Sets the declaration's value from the table, if it is there, and checks its type and range.
  void fill(internal::Declaration& declaration);

  /// Empty if the key is absent and has no fallback. `finish` refuses that unless it is optional.
  template <class T>
  std::optional<T> find(const std::string& key, Rules<T> rules = {}) {
    internal::Declaration declaration = internal::declaration_of(key, "", std::move(rules));
    fill(declaration);
    return declaration.has_value ? std::optional(std::get<T>(declaration.value)) : std::nullopt;
  }
  template <class T>
  T get(const std::string& key, Rules<T> rules = {}) {
    return find(key, std::move(rules)).value_or(T{});
  }

  /// A key that the caller reads by itself, or null. It is then no unknown key.
  const Node* take(const std::string& key);
  [[nodiscard]] bool asked(const std::string& key) const;
  void record(const std::string& key, Node resolved);

  /// Refuses a key that nothing asked for, then a missing one. Returns the resolved table.
  Node finish();

  /// Points at `key`, which may be dotted, or at its table if the recipe does not give that key.
  [[nodiscard]] RecipeError error(const std::string& key, const std::string& cause,
                                  RecipeError::Fault fault = RecipeError::Fault::value) const;
  [[nodiscard]] const Node* table() const { return table_; }
  [[nodiscard]] const std::string& path() const { return path_; }
  /// "my.toml:12: species.top"
  [[nodiscard]] std::string where() const { return origin_ + ": " + path_; }

 private:
  [[nodiscard]] std::string path_of(const std::string& key) const;

  const Node* table_;
  std::string path_;
  std::string origin_;
  std::filesystem::path folder_;
  KeySurvey* survey_;
  std::vector<std::string> known_;
  std::vector<std::string> missing_;
  Node resolved_;
};

/// One number, a list, { from, to, step } or { from, to, points }. Empty if there is no `velocity`.
std::vector<double> read_velocities(Section& section);

}  // namespace wallflow::framework
