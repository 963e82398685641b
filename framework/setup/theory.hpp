// A case's [theory], and which of its states each species takes.
#pragma once

#include "setup/plan.hpp"
#include "wallflow/theory.hpp"

namespace wallflow::framework {

/// A theory's processes among some species, which between them hold all its states.
struct Derived {
  std::vector<SpeciesInfo> species;
  Interactions interactions;
  std::vector<Reaction> reactions = {};
  std::vector<Split> splits = {};
};

struct PreparedTheory : PreparedPlugin<Theory> {
  std::string key;  ///< as a Reaction's
  bool splitting = true;
  std::vector<FieldState> states = {};
  std::vector<std::string> owners = {};  ///< each state's species, or nothing for the bath

  /// The states that no species takes are two more: the bath's fermions, and its bosons.
  [[nodiscard]] Derived among(std::vector<SpeciesInfo> species) const;
  /// Each field is a perturbed species.
  [[nodiscard]] Derived among_fields() const;

 private:
  [[nodiscard]] Derived derive(std::vector<SpeciesInfo> species,
                               const std::vector<std::string>& labels) const;
};

/// Whatever they throw then names the plugin.
Channel guarded_channel(const std::string& who, Channel channel);
Splitting guarded_splitting(const std::string& who, Splitting splitting);

}  // namespace wallflow::framework
