// A theory plugin: the particle content, from which every collision follows. Units are T = 1.
#pragma once

#include <cstddef>
#include <span>
#include <string>
#include <vector>

#include "wallflow/amplitude.hpp"

namespace wallflow {

/// The least that a species can take: one component of a field, with all its helicities.
struct FieldState {
  std::string name;
  /// States of one field are alike. Where every field is perturbed, each is a species.
  std::string field;
  Statistics statistics = Statistics::fermion;
  double count = 1;   ///< its share of a species' N
  double mass2 = 0;   ///< thermal: that of a hard particle
  double debye2 = 0;  ///< a vector's
};

struct DerivedProcess {
  Channel channel;
  /// Σ|M|² over the states of all four legs, without screening, for people to read.
  std::string readable;
  /// The same as a formula of s, t and u, screened as well as those alone allow. It may hold no
  /// other letter but the e of a number.
  std::string covariant;
};

struct Interactions {
  std::vector<DerivedProcess> processes;
  std::vector<Splitting> splittings = {};
};

/// It is prepared after the model, whose names it may use, and before the species.
class WALLFLOW_API Theory : public Plugin {
 public:
  static constexpr Kind kind{"theory", "[theory]", 6};
  ~Theory() override;

  [[nodiscard]] virtual std::vector<FieldState> states() const = 0;
  /// A species with one of these as its label takes that name's states.
  [[nodiscard]] virtual std::vector<std::string> names() const = 0;
  /// The places among `states` that one entry of a species' `takes` stands for. Throws InputError.
  [[nodiscard]] virtual std::vector<std::size_t> select(const std::string& name) const = 0;
  /// Every process, once, where the state n belongs to `species[owners[n]]`.
  [[nodiscard]] virtual Interactions interactions(std::span<const SpeciesInfo> species,
                                                  std::span<const std::size_t> owners) const = 0;
};

}  // namespace wallflow
