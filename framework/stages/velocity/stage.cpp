#include "stages/velocity/stage.hpp"

#include <algorithm>
#include <cmath>

#include "base/guard.hpp"
#include "physics/numerics/gsl.hpp"
#include "stages/friction/keys.hpp"
#include "stages/friction/measure.hpp"
#include "stages/velocity/across.hpp"
#include "stages/velocity/origin.hpp"
#include "stages/velocity/outcome.hpp"
#include "stages/velocity/report.hpp"

namespace wallflow::framework {
namespace {

/// What a case's strategies share, or why all of them fail.
struct Start {
  Origin origin;
  std::optional<Transition> transition;
  std::string advice;  ///< where the recipe's temperature has no wall
  std::exception_ptr failure;

  Start(const Case& one, Detail detail) {
    // A scan may cross T_c at many points, and the search for phases would be most of their cost.
    const auto advise = [&] { return detail == Detail::all ? temperatures_with_wall(one) : ""; };
    try {
      if (!one.failure) {
        origin = origin_of(one);
        advice = transition.emplace(origin.one, origin.phases).branches.empty() ? advise() : "";
      }
    } catch (const InputError&) {
      throw;
    } catch (const Failure& cause) {
      failure = std::make_exception_ptr(Failure(
          cause.status(), cause.what() + (cause.status() == "one_minimum" ? advise() : "")));
    } catch (const std::exception&) {
      failure = std::current_exception();
    }
  }

  std::optional<WallFriction> solve(const std::string& label, Detail detail, double near,
                                    Attempt& attempt) const {
    if (!transition) {
      std::rethrow_exception(failure);
    }
    const PreparedStrategy& strategy =
        *std::ranges::find(origin.one.strategies, label, &PreparedStrategy::label);
    if (strategy.failure) {
      throw Failure(*strategy.failure);
    }
    std::optional<WallFriction> friction = find_wall(
        origin.one, strategy, *transition, {detail == Detail::all, near}, detail, attempt);
    col::wall.message(attempt.row) += advice;
    std::ranges::copy(origin.warnings, std::back_inserter(attempt.warnings));
    return friction;
  }
};

/// A case has one grid for F(z), but each strategy has its own wall.
void lay_grid(const Rows& walls, CaseResult& shared) {
  double narrowest = HUGE_VAL;
  double reach = 0;
  for (const Row& wall : walls) {
    for (const Row& field :
         col::wall.case_label(wall) == shared.label ? col::wall.fields(wall) : Rows()) {
      narrowest = std::fmin(narrowest, col::field.width(field));
      reach = std::fmax(reach, std::abs(col::field.centre(field)) + 8 * col::field.width(field));
    }
  }
  if (reach > 0) {
    const int half = static_cast<int>(std::min(8 * reach / narrowest, 1000.0));
    for (int i = -half; i <= half; ++i) {
      shared.z.push_back(reach * i / half);
    }
    shared.width = narrowest;
  }
}

/// The row of friction.tsv that goes with a wall that is steady or has failed.
Row point_of(const Case& one, const Row& wall, const std::optional<WallFriction>& friction,
             const Numbers& z) {
  using col::point;
  Row row = friction ? friction->point : unsolved_point(one, z.size());
  point.case_label(row) = one.label;
  point.strategy(row) = col::wall.strategy(wall);
  point.v(row) = col::wall.v_w(wall);
  point.status(row) = friction ? "ok" : col::wall.outcome(wall);
  point.message(row) = col::wall.message(wall);
  point.seconds(row) = col::wall.seconds(wall);
  for (Row& species : point.species(row)) {
    if (friction) {
      Numbers& density = col::species.density(species);
      const physics::Spline spline(friction->z, density);
      density.resize(z.size());
      std::ranges::transform(z, density.begin(), [&](double x) { return spline.value(x); });
    }
  }
  return row;
}

void cite_method(Results& results) {
  results.citations.push_back({"Laurent:2022jrs", "Laurent, Benoit and Cline, James M.",
                               "First principles determination of bubble wall velocity", 2022,
                               "2204.13120"});
  if (std::ranges::count(results.table(col::wall).rows, "runaway", col::wall.outcome) > 0) {
    results.citations.push_back({"Bodeker:2009qy", "Bödeker, Dietrich and Moore, Guy D.",
                                 "Can electroweak bubble walls run away?", 2009, "0903.4099"});
  }
  if (std::ranges::any_of(results.table(col::wall).rows, has_faster_wall)) {
    results.citations.push_back(
        {"Krajewski:2024zxg",
         "Krajewski, Tomasz and Lewicki, Marek and Nałęcz, Ignacy and Zych, Mateusz",
         "Steady-state bubbles beyond local thermal equilibrium", 2024, "2411.16580"});
  }
}

class VelocityStage final : public Stage {
 public:
  VelocityStage()
      : Stage({.command = "velocity",
               .help = "Find the speed and shape of the wall in a model",
               .heading = "The wall's velocity",
               .tables = {&col::wall, &col::point, &col::profile, &col::across},
               .keys = {"report", "delta_f"},
               .plugins = {PluginTable::of<Bounce>(false, PluginTable::Default::unlisted)}}) {}

  [[nodiscard]] bool suits(const Node& one_case) const override {
    return one_case.find("model") != nullptr;
  }
  std::any read_keys(Section& root, const Subjects& subjects,
                     std::vector<std::string>& warnings) const override {
    return read_figure_options(root, subjects, warnings);
  }

  void solve(Run& run) const override {
    const std::vector<Case>& cases = run.plan.cases;
    if (!run.plan.has_model()) {
      throw RecipeError(run.plan.origin,
                        "the wall's velocity needs a [model]; for the friction on a given wall use "
                        "`wallflow run`");
    }
    std::vector<Start> starts;
    for (const Case& one : cases) {
      if (const Start& start = starts.emplace_back(one, run.detail); start.transition) {
        run.results.cases[starts.size() - 1].temperature = start.origin.one.temperature;
      }
    }
    std::vector<Job> jobs;
    std::vector<std::optional<WallFriction>> frictions;
    for (const Case& one : cases) {
      Row row = col::wall.row();
      for (const std::string& name : one.fields) {
        col::field.name(col::wall.fields(row).emplace_back(col::field.row())) = name;
      }
      for (const PreparedStrategy& strategy : one.strategies) {
        jobs.push_back({&one, &strategy, row, [&, n = jobs.size()](Attempt& attempt) {
                          frictions[n] = starts[&one - cases.data()].solve(
                              strategy.label, run.detail, run.nearby("v_w", strategy.label),
                              attempt);
                        }});
      }
    }
    frictions.resize(jobs.size());
    run.perform(jobs);

    const Rows& walls = run.results.table(col::wall).rows;
    for (CaseResult& shared : run.results.cases) {
      lay_grid(walls, shared);
    }
    for (std::size_t n = 0; n < jobs.size(); ++n) {
      if (frictions[n] || col::wall.has_failed(walls[n])) {
        const Numbers& z = run.results.cases[jobs[n].one - cases.data()].z;
        run.results.tables[1].rows.push_back(point_of(*jobs[n].one, walls[n], frictions[n], z));
      }
    }
    cite_method(run.results);
  }

  [[nodiscard]] Rows derive(const Schema& schema, const Results& results) const override {
    return &schema == &col::across ? walls_across(results) : profiles_of(results);
  }
  [[nodiscard]] bool consistent(const Results& results) const override {
    return points_fit_cases(results);
  }

  [[nodiscard]] std::string summary(const Results& results,
                                    const std::string& reference) const override {
    return velocity_summary(results, reference);
  }
  [[nodiscard]] std::vector<Chapter> chapters(const Results& results,
                                              const std::string& reference) const override {
    return velocity_chapters(results, reference);
  }
};

}  // namespace

const Stage& velocity_stage() {
  static const VelocityStage stage;
  return stage;
}

}  // namespace wallflow::framework
