// The strategy `full`: the Boltzmann equation along flow paths, with no ansatz for δf.
#include <algorithm>

#include "paper_iteration.hpp"
#include "reach.hpp"
#include "wallflow/internal/references.hpp"
#include "wallflow/internal/text.hpp"

namespace {

using namespace wallflow;
using namespace wallflow::full;

using Ladders = std::vector<std::unique_ptr<Ladder>>;

/// Each group of coupled species, and each species in no process, on its first rung.
Ladders start(const Problem& problem, const Settings& settings) {
  std::vector<std::vector<std::size_t>> groups = problem.collisions->groups();
  const std::size_t colliding = groups.size();
  for (std::size_t s = 0; s < problem.species.size(); ++s) {
    if (std::ranges::none_of(groups,
                             [&](const auto& group) { return std::ranges::count(group, s) > 0; })) {
      groups.push_back({s});
    }
  }
  const auto* earlier = dynamic_cast<const FullSolution*>(problem.warm_start.get());
  Ladders ladders;
  for (std::size_t g = 0; g < groups.size(); ++g) {
    const bool warm = earlier != nullptr && g < earlier->groups().size() &&
                      earlier->groups()[g].species == groups[g];
    ladders.push_back(std::make_unique<Ladder>(problem, groups[g], g < colliding, settings,
                                               warm ? &earlier->groups()[g] : nullptr,
                                               warm ? problem.width / earlier->width() : 1));
  }
  return ladders;
}

void refuse_paper_kinematics_in_a_varying_flow(const Problem& problem) {
  const Flow first = problem.flow(problem.grid.front());
  const auto differs = [&](double z) {
    const Flow here = problem.flow(z);
    return here.temperature.value != first.temperature.value ||
           here.velocity.value != first.velocity.value;
  };
  if (problem.collisions->kinematics() == Kinematics::paper &&
      std::ranges::any_of(problem.grid, differs)) {
    throw Failure(
        "needs_constant_flow",
        "kinematics = \"paper\" holds at constant T and v only: use \"massless\" or \"massive\"");
  }
}

struct Total {
  double friction = 0;
  double error = 0;
  double scale = 0;

  explicit Total(const Ladders& ladders) {
    double gross = 0;
    for (const auto& ladder : ladders) {
      friction += ladder->solution().friction();
      error += ladder->error();
      gross += ladder->scale();
    }
    scale = ladders.size() == 1 ? gross : friction_scale(friction, gross);
  }
};

/// Each group meets the tolerance if it can, and their sum must.
void refine(const Ladders& ladders, double relative, double absolute) {
  std::string limit;
  const auto climb = [&](Ladder& ladder, const std::function<double(const Ladder&)>& target) {
    limit = ladder.climb(target).value_or(limit);
    ladder.rest();
  };
  const auto share = [&] {
    const Total total(ladders);
    return std::max(relative * total.scale, absolute) / total.error;
  };
  const auto count = static_cast<double>(ladders.size());
  for (const auto& ladder : ladders) {
    climb(*ladder,
          [&](const Ladder& now) { return std::max(relative * now.scale(), absolute / count); });
  }
  while (share() < 1 && limit.empty()) {
    const double factor = 0.99 * share();
    for (const auto& ladder : ladders) {
      climb(*ladder, [target = factor * ladder->error()](const Ladder&) { return target; });
    }
  }
  if (share() < 1) {
    const Total total(ladders);
    throw Failure("tolerance_not_met", "the finest resolution gives the friction " +
                                           internal::rounded(total.friction) + " ± " +
                                           internal::rounded(total.error, 2) + " T⁴, limited by " +
                                           limit + ". A larger tolerance would accept it");
  }
}

Diagnostics refinement_history(const Ladders& ladders) {
  Diagnostics diagnostics;
  std::size_t rungs = 0;
  for (const auto& ladder : ladders) {
    diagnostics.iterations += ladder->sweeps();
    rungs = std::max(rungs, ladder->history().size());
  }
  diagnostics.history.resize(rungs);
  for (const auto& ladder : ladders) {
    const std::vector<double>& history = ladder->history();
    for (std::size_t rung = 0; rung < rungs && !history.empty(); ++rung) {
      diagnostics.history[rung] += history[std::min(rung, history.size() - 1)];
    }
  }
  return diagnostics;
}

class Full final : public Strategy {
  Parameter<double> tolerance{
      this,
      "tolerance",
      "the largest numerical error of the friction, relative to it",
      {.fallback = 1e-3, .range = {.min = 1e-6, .max = 0.1}, .role = ParameterRole::tolerance}};
  Parameter<double> box{
      this,
      "box",
      "nothing flows in at ± this distance; by default there is no box",
      {.optional = true, .range = {.min = 0, .max = 1e12, .open = true}, .unit = "wall widths"}};
  Parameter<std::string> iteration{
      this,
      "iteration",
      "how the gain term is found: by GMRES, or by the paper's plain iteration",
      {.fallback = "gmres", .choices = {"gmres", "paper"}}};

  /// The finer collision integrals are a third of the work of a wall's speed.
  void anticipate(const Problem& problem) const override {
    const double z = problem.grid.front();
    for (const auto& group : problem.collisions->groups()) {
      const Levels levels{.collisions = 1, .shape = radial_shape(problem, group)};
      if (problem.collisions->kinematics() == Kinematics::massless &&
          !WallShape(problem, group).flat()) {
        static_cast<void>(problem.collisions->along(problem, {&z, 1}, levels.resolution()));
      }
    }
  }

  std::shared_ptr<const Solution> solve(const Problem& problem) const override {
    refuse_paper_kinematics_in_a_varying_flow(problem);
    // The paper's iteration needs half of the tolerance for itself.
    const bool as_in_paper = *iteration == "paper" && !problem.trial;
    const double share = as_in_paper ? 0.5 : 1;
    Settings settings{.tolerance = share * tolerance};
    if (box.has_value()) {
      settings.box = box * problem.width;
    }
    const Ladders ladders = start(problem, settings);
    if (!problem.trial && !std::ranges::all_of(ladders, &Ladder::settled)) {
      if (std::ranges::any_of(ladders, &Ladder::settled)) {
        Problem afresh = problem;
        afresh.settling = false;
        return solve(afresh);
      }
      refine(ladders, settings.tolerance, share * problem.absolute_tolerance);
    }

    std::vector<GroupSolution> groups;
    for (const auto& ladder : ladders) {
      groups.push_back(ladder->solution());
    }
    const Total total(ladders);
    Diagnostics diagnostics =
        as_in_paper
            ? iterate_as_in_paper(
                  ladders, std::max(tolerance * total.scale, problem.absolute_tolerance), groups)
            : refinement_history(ladders);
    if (total.scale > std::abs(total.friction) &&
        total.error > std::max(tolerance * std::abs(total.friction), problem.absolute_tolerance)) {
      diagnostics.warnings.emplace_back(
          "F(z) nearly cancels in the friction, so the tolerance holds for a tenth of ∫ |F| dz; "
          "lower it if `error` is too large");
    }
    if (std::ranges::any_of(
            ladders, [](const auto& ladder) { return ladder->solution().levels.shape.screened; })) {
      diagnostics.warnings.push_back(
          "|M|² of four bosons is not zero at s = 0, so massless ones would spread to p = 0 "
          "without end. Its constant part is multiplied by s²/(s² + s₀²) with s₀ = " +
          internal::rounded(RadialShape::contact_threshold) +
          " T², as for a thermal mass. To choose s₀, put that factor into the amplitude");
    }
    return std::make_shared<FullSolution>(std::move(groups), problem.width, std::move(diagnostics));
  }
};

}  // namespace

WALLFLOW_PLUGIN(Full, .name = "full",
                .summary = "The Boltzmann equation along flow paths, with no ansatz for δf",
                .formula = "dδf/dτ + E C[δf] = S,  dz/dτ = p_z,  dp_z/dτ = −(m²)′/2",
                .references = {internal::de_curtis_2022()})
