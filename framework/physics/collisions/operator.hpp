// The collision operator of a recipe: its processes, checked, integrated and added up.
#pragma once

#include <cstddef>
#include <functional>
#include <memory>
#include <optional>
#include <string>
#include <vector>

#include "wallflow/amplitude.hpp"
#include "wallflow/collisions.hpp"

namespace wallflow::framework {

/// One channel of one [process.LABEL] table.
struct Reaction {
  std::string name;  ///< for messages
  Channel channel;
  std::shared_ptr<const Plugin> owner;  ///< keeps `channel` valid
  double scale = 1;
  /// Equal only for reactions with the same |M|²: the plugin, its parameters, its files' content,
  /// the couplings that it read and the channel's number. The scale is no part of it.
  std::string key;
  /// Its legs have thermal masses, so a contact term is screened on a wall, whatever is asked for.
  bool thermal = false;
};

/// A splitting, likewise.
struct Split {
  std::string name;
  Splitting splitting;
  std::shared_ptr<const Plugin> owner;
  double scale = 1;
  std::string key;
};

/// An InputError that one reaction is to blame for.
class ReactionError : public InputError {
 public:
  ReactionError(const std::string& cause, std::size_t reaction)
      : InputError(cause), reaction_(reaction) {}
  /// Its index among the reactions and then the splits given to `make_collisions`.
  [[nodiscard]] std::size_t reaction() const { return reaction_; }

 private:
  std::size_t reaction_;
};

/// Remembers the integrals of single reactions, up to a fixed amount of memory.
class IntegralCache;
/// Where it may also keep them as bytes, by their keys, for other runs.
struct Shelf {
  std::function<std::optional<std::string>(const std::string& key)> load;
  std::function<void(const std::string& key, const std::string& bytes)> store;
};
std::shared_ptr<IntegralCache> make_integral_cache(Shelf shelf = {});

struct CheckedCollisions {
  std::shared_ptr<const Collisions> collisions;
  std::vector<std::string> warnings;
};

/// `species` lists `Problem::species`, `Problem::bath` and any other, massless, leg. Reactions
/// with no perturbed leg or a scale of zero are dropped. The order of `reactions` changes no
/// number. Throws ReactionError for an amplitude that is not finite or diverges, for species that
/// collide only among themselves, and for an operator with a growing mode.
CheckedCollisions make_collisions(const std::vector<SpeciesInfo>& species,
                                  std::vector<Reaction> reactions, std::vector<Split> splits,
                                  Kinematics kinematics, std::shared_ptr<IntegralCache> cache);

}  // namespace wallflow::framework
