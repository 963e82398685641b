// All the phases of a potential, from where the universe starts down to the cold.
#pragma once

#include <memory>
#include <string>

#include "physics/nucleation/rays.hpp"
#include "physics/nucleation/track.hpp"

namespace wallflow::physics {

/// What a recipe says of where to look. None of it is needed.
struct PhaseHints {
  std::vector<Fields> fields = {};
  double temperature = 100;
};

class PhaseMap {
 public:
  /// `depth` is the coldest temperature over the hottest. Throws Failure if V is unbounded, has no
  /// radiation, or is not finite where the universe starts.
  PhaseMap(FreeEnergy potential, PhaseHints hints, double depth);

  [[nodiscard]] const FreeEnergy& potential() const { return potential_; }
  /// The universe starts in the first. No two are images of one another.
  [[nodiscard]] const std::vector<Track>& tracks() const { return tracks_; }
  [[nodiscard]] double hottest() const { return limits_.hottest; }
  [[nodiscard]] double coldest() const { return limits_.coldest; }
  /// Whether the coldest phases are the vacua, in an order that their heat cannot change.
  [[nodiscard]] bool is_frozen() const;
  /// The track that this minimum or an image of it lies on, or else null.
  [[nodiscard]] const Track* track_of(const PhasePoint& point) const;
  /// The image of a track that is nearest to another track.
  [[nodiscard]] Track nearest_image(const Track& track, const Track& other, double t) const;

  std::optional<Failure> unbounded;  ///< it is only a warning where the recipe has guesses
  /// V is not known where a phase may lie, or at temperatures where the fields still change.
  std::optional<Failure> blind_spot;

 private:
  [[nodiscard]] std::vector<PhasePoint> minima_at(double t) const;
  [[nodiscard]] PhasePoint hot_start();
  [[nodiscard]] bool is_near_a_track(const Fields& fields, double t, double distance) const;
  void search(double t);
  void add(const PhasePoint& point);

  FreeEnergy potential_;
  PhaseHints hints_;
  VacuumScales scales_;
  TrackLimits limits_;
  std::vector<Track> tracks_;
};

}  // namespace wallflow::physics
