#include "stages/transition/stage.hpp"

#include <algorithm>

#include "stages/transition/columns.hpp"
#include "stages/transition/report.hpp"
#include "stages/transition/steps.hpp"
#include "stages/transition/waves.hpp"
#include "stages/velocity/across.hpp"
#include "stages/velocity/origin.hpp"
#include "wallflow/waves.hpp"

namespace wallflow::framework {
namespace {

using AssumedSpeed = std::optional<double>;

/// What a case's strategies share, or why all of them fail.
struct Universe {
  std::shared_ptr<const physics::Cooling> cooling;
  std::vector<Sample> samples;
  std::exception_ptr failure;

  void find(const Case& one, Detail detail) {
    try {
      if (!one.failure) {
        cooling = cooling_of(one);
        if (detail == Detail::all) {
          samples = phase_samples(one, cooling->map());
          std::ranges::move(noise_samples(one), std::back_inserter(samples));
        }
      }
    } catch (const std::exception&) {
      failure = std::current_exception();
    }
  }
};

Rows action_rows(const Results& results) {
  Rows rows;
  for (const Row* step : rows_with_action(results)) {
    const Sample& sample = *find_sample(step->samples, "action");
    rows.push_back({{col::step.case_label(step), col::step.number(step), array_of(sample, "T"),
                     array_of(sample, "action"), array_of(sample, "error")}});
  }
  return rows;
}

Rows phase_rows(const Results& results) {
  Rows rows;
  for (const CaseResult& one : results.cases) {
    int number = 0;
    for (const Sample& sample : one.samples) {
      if (sample.kind == "phase") {
        Row& row = rows.emplace_back(
            Row{{one.label, ++number, array_of(sample, "T"), array_of(sample, "V"), Rows()}});
        for (std::size_t i = 0; i < sample.words.size(); ++i) {
          col::phase.fields(row).push_back({{array_of(sample, numbered("field", i))}});
        }
      }
    }
  }
  return rows;
}

Rows spectrum_rows(const Results& results) {
  Rows rows;
  for (const Row& step : results.table(col::step).rows) {
    for (const Sample& sample : step.samples) {
      if (sample.kind == "spectrum") {
        rows.push_back(
            {{col::step.case_label(step), col::step.strategy(step), col::step.number(step),
              word_of(sample, "source"), array_of(sample, "f"), array_of(sample, "omega")}});
      }
    }
  }
  return rows;
}

std::vector<SpeedSource> speed_sources(const Case& one, const Run& run) {
  const auto assumed = std::any_cast<AssumedSpeed>(one.settings);
  if (assumed || one.strategies.empty()) {
    return {{assumed}};
  }
  std::vector<SpeedSource> sources(one.strategies.size());
  std::ranges::transform(one.strategies, sources.begin(), [&](const PreparedStrategy& strategy) {
    return SpeedSource{.strategy = &strategy, .near = run.nearby("v_w", strategy.label)};
  });
  return sources;
}

class TransitionStage final : public Stage {
 public:
  TransitionStage()
      : Stage({.command = "transition",
               .help = "Follow a model from its phases to its gravitational waves",
               .heading = "The transition",
               .tables = {&col::step, &col::bounce, &col::phase, &col::spectrum},
               .keys = {"transition", "bounce", "spectrum", "detector"},
               .needs_wall = false,
               .plugins = {PluginTable::of<Bounce>(false), PluginTable::of<WaveSource>(true),
                           PluginTable::of<Detector>(true)},
               .finds_temperature = true}) {}

  [[nodiscard]] bool suits(const Node& one_case) const override {
    const auto has = [&](const char* key) { return one_case.find(key) != nullptr; };
    return has("transition") || has("spectrum") || has("detector") ||
           (has("model") && !has("strategy") &&
            (!has("plasma") || one_case.find("plasma")->find("temperature") == nullptr));
  }

  std::any read_keys(Section& root, const Subjects& subjects,
                     std::vector<std::string>& warnings) const override {
    Section keys = root.child("transition");
    if (!subjects.has_model) {
      throw keys.error(
          "", "a transition needs a [model]; for the friction on a given wall use `wallflow run`");
    }
    const AssumedSpeed speed =
        keys.find<double>("velocity", {.optional = true, .range = {.min = 1e-6, .max = 1}});
    const bool runs = subjects.command == about().command;
    if (const Node resolved = keys.finish(); runs || keys.table() != nullptr) {
      root.record("transition", resolved);
    }
    if (runs && speed && !subjects.strategies.empty()) {
      warnings.push_back(
          keys.where() +
          ": the speed is assumed, so no strategy is solved; remove `velocity` to solve them");
    }
    return speed;
  }

  void solve(Run& run) const override {
    const std::vector<Case>& cases = run.plan.cases;
    std::vector<Universe> universes(cases.size());
    for_each_job(cases.size(), [&](std::size_t n) { universes[n].find(cases[n], run.detail); });
    std::vector<Job> jobs;
    for (std::size_t n = 0; n < cases.size(); ++n) {
      const Case& one = cases[n];
      const Universe& universe = universes[n];
      run.results.cases[n].samples = universe.samples;
      std::vector<std::string> doubts =
          universe.cooling ? doubts_of(universe.cooling->map()) : std::vector<std::string>{};
      for (const SpeedSource& source : speed_sources(one, run)) {
        Row row = col::step.row();
        col::step.number(row) = 1;
        col::step.strategy(row) = source.assumed ? "assumed" : "equilibrium";
        for (const PreparedPlugin<Detector>& detector : one.plugins_of<Detector>()) {
          col::step.detectors(row).push_back({{detector.label, not_a_number}});
        }
        if (!source.assumed && source.strategy == nullptr) {
          doubts.emplace_back(
              "with no strategy and no transition.velocity the wall is in equilibrium, so its "
              "speed is an upper bound; add species and a [strategy.LABEL] for the friction");
        }
        jobs.push_back({&one, source.strategy, row, [&, source](Attempt& attempt) {
                          if (universe.failure) {
                            std::rethrow_exception(universe.failure);
                          }
                          follow_steps(one, source, *universe.cooling, run.detail, attempt);
                        }});
      }
      for (const std::string& doubt : doubts) {
        run.results.warnings.push_back((cases.size() > 1 ? "case " + one.label + ": " : "") +
                                       doubt);
      }
    }
    run.perform(std::move(jobs));
  }

  void widen(Row& central, const Row& varied) const override { widen_band(central, varied); }

  [[nodiscard]] Rows derive(const Schema& schema, const Results& results) const override {
    return &schema == &col::bounce  ? action_rows(results)
           : &schema == &col::phase ? phase_rows(results)
                                    : spectrum_rows(results);
  }

  [[nodiscard]] std::string summary(const Results& results,
                                    const std::string& /*reference*/) const override {
    return transition_summary(results);
  }
  [[nodiscard]] std::vector<Chapter> chapters(const Results& results,
                                              const std::string& reference) const override {
    return transition_chapters(results, reference);
  }
  [[nodiscard]] std::vector<Figure> scan_figures(const Table& sample) const override {
    return {strength_figure(sample)};
  }
};

}  // namespace

const Stage& transition_stage() {
  static const TransitionStage stage;
  return stage;
}

}  // namespace wallflow::framework
