// The steps that the universe takes from phase to phase as it cools.
#pragma once

#include "physics/nucleation/history.hpp"

namespace wallflow::physics {

struct Step {
  enum class Outcome { completes, incomplete, no_nucleation, continuous };

  Outcome outcome = Outcome::continuous;
  Estimate t_c;
  std::string remark = {};
  Descent descent = {};  ///< it has no route if the step is continuous
  History history = {};
  /// Where the inside has the outside's energy density at T_p.
  double t_reheat = std::nan("");
  bool overheats = false;  ///< the inside ends below that, and was continued as radiation
};

const char* name_of(Step::Outcome outcome);

/// Any thread may ask it.
class Cooling {
 public:
  /// `decoupled` is that sector's energy density over T⁴, until the first reheating.
  Cooling(const FreeEnergy& potential, const PhaseHints& hints, BounceSolver solver,
          double decoupled);

  [[nodiscard]] const PhaseMap& map() const { return *map_; }

  /// The history along a route that percolates with walls at the speed of light, given that one.
  using Growth = std::function<History(const Descent&, const History& fastest)>;
  /// Hands over each step as it is found, until one leads nowhere or `take` returns false.
  void follow(const Growth& grow, const std::function<bool(const Step&)>& take) const;
  /// Likewise, with walls at the speed of light.
  void follow(const std::function<bool(const Step&)>& take) const;

 private:
  using Routes = std::vector<std::shared_ptr<const Route>>;

  [[nodiscard]] bool needs_colder() const;
  [[nodiscard]] const Routes& routes(const std::shared_ptr<const Track>& from) const;
  [[nodiscard]] std::shared_ptr<const Track> shared(const Track* track) const;
  [[nodiscard]] std::optional<Step> way_out(const Routes& ways, double t, double decoupled,
                                            const Growth& grow) const;
  [[nodiscard]] bool leads_inside(const Route& route, double t) const;

  BounceSolver solver_;
  double decoupled_;
  std::shared_ptr<const PhaseMap> map_;
  mutable std::mutex mutex_;
  mutable std::map<const Track*, Routes> routes_;
};

}  // namespace wallflow::physics
