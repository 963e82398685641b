// wallflow-benchmark: every speed target, as a ratio to work that is timed in the same run.
#include <algorithm>
#include <cstdio>
#include <cstdlib>
#include <string_view>

#include "base/platform/system.hpp"
#include "measure.hpp"
#include "support/points.hpp"
#include "theory.hpp"
#include "wallflow/internal/matrix.hpp"

namespace {

using namespace wallflow;
using namespace wallflow::benchmark;
using testing::points_of;

const std::string configs = WALLFLOW_SOURCE_DIR "/configs/";

const std::string wall = R"(
wall = { plugin = "tanh", vev = 150, width = 5, velocity = { from = 0.05, to = 0.95, step = 0.05 } }
)";
const std::string top = wall + "[species.top]\n[species.gluon]\n[species.light_quarks]\n";
const std::string scattering = top + "[process.tt_gg]\n[process.tg_tg]\n[process.tq_tq]\n";
const std::string full = "[strategy.full]\n";
const std::vector<std::string> four_speeds{"wall.velocity=[0.2, 0.4, 0.6, 0.8]"};

const std::string by_formula = top + R"toml(
[process.tt_gg]
plugin = "formula"
legs = ["top", "top", "gluon", "gluon"]
amplitude2 = "64/9 * g_s^4 * u * t * (1/(t - g_s^2/6)^2 + 1/(u - g_s^2/6)^2)"
[process.tg_tg]
plugin = "formula"
legs = ["top", "gluon", "top", "gluon"]
amplitude2 = "g_s^4 * (-64/9 * s*u/(u - g_s^2/6)^2 + 16 * (s^2 + u^2)/(t - 2*g_s^2)^2)"
[process.tq_tq]
plugin = "formula"
legs = ["top", "light_quarks", "top", "light_quarks"]
amplitude2 = "80/3 * g_s^4 * (s^2 + u^2)/(t - 2*g_s^2)^2"
)toml";

/// Top-like fermions of different masses. Each annihilates, and scatters on the bath and on the
/// next.
std::string chain(int count) {
  std::string text = "wall = { plugin = \"tanh\", velocity = [0.2, 0.4, 0.6, 0.8] }\n" + full +
                     "[species.gluon]\n[species.light_quarks]\n";
  const auto process = [&](const std::string& label, const Legs& legs, const char* amplitude) {
    text += "[process." + label + "]\nplugin = 'formula'\nlegs = ['" + legs[0] + "', '" + legs[1] +
            "', '" + legs[2] + "', '" + legs[3] + "']\namplitude2 = '" + amplitude + "'\n";
  };
  for (int i = 0; i < count; ++i) {
    const std::string name = "f" + std::to_string(i);
    const std::string previous = "f" + std::to_string(i - 1);
    text += "[species." + name + "]\nplugin = 'formula'\nstatistics = 'fermion'\nstates = 12\n";
    text += "mass2 = '(1 - 0.05 * " + std::to_string(i) + ") * phi^2/2'\n";
    process(name + "_gg", {name, name, "gluon", "gluon"},
            "16 * u*t * (1/(t - 0.25)^2 + 1/(u - 0.25)^2)");
    process(name + "_q", {name, "light_quarks", name, "light_quarks"},
            "60 * (s^2 + u^2)/(t - 3)^2");
    if (i > 0) {
      process(name + previous, {name, previous, name, previous}, "12 * (s^2 + u^2)/(t - 3)^2");
    }
  }
  return text;
}

/// The mean over a recipe's points, with the collision integrals in hand.
double seconds_a_point(const std::string& recipe, const std::vector<std::string>& overrides = {}) {
  const auto points = points_of(recipe, overrides);
  const auto solve_all = [&] {
    for (const auto& point : points) {
      static_cast<void>(point.solve());
    }
  };
  solve_all();
  return seconds_of(solve_all) / static_cast<double>(points.size());
}

/// Both refinements that `full` needs for its error.
double operator_seconds(const std::string& recipe) {
  return seconds_of([&] {
    const auto collisions = points_of(recipe + full).front().problem.collisions;
    for (const int refinement : {0, 1}) {
      static_cast<void>(collisions->massless({.refinement = refinement}));
    }
  });
}

void frictions(Table& table, double lu) {
  table.at_most("full: one friction with its error", seconds_a_point(scattering + full) / lu, 0.04,
                "LU");
  table.at_most("the operator of the three processes", operator_seconds(scattering) / lu, 0.5,
                "LU");
  table.at_most("old, order 3: one friction",
                seconds_a_point(scattering + "[strategy.old]\norder = 3\n") / lu, 0.01, "LU");
  table.at_most("new: one friction", seconds_a_point(scattering + "[strategy.new]\n") / lu, 0.01,
                "LU");
}

void paper(Table& table, double lu) {
  std::vector<std::string> arguments{"run", configs + "paper.toml"};
  const Process whole = run_wallflow(arguments);
  table.at_most("paper.toml with its figures", whole.seconds / lu, 12, "LU");
  table.at_most("  memory", whole.megabytes, 200, "MB");
  table.at_least("  speed on two threads", whole.elapsed / run_wallflow(arguments, 2).elapsed, 1.7,
                 "times");
  for (const std::string label : {"OF1", "OF2", "OF3", "NF"}) {
    arguments.insert(arguments.end(), {"--set", "strategy." + label + ".enabled=false"});
  }
  arguments.insert(arguments.end(), {"--set", "delta_f={}"});
  table.at_most("paper.toml, full alone", run_wallflow(arguments).seconds / lu, 6, "LU");
}

void own_physics(Table& table, double lu) {
  std::string with_w = scattering + full + "[species.w_boson]\n[species.leptons]\n";
  for (const std::string name : {"wq_gq", "wg_qq", "ww_qq", "ww_ll", "wq_wq", "wl_wl", "ww_ww"}) {
    with_w += "[process." + name + "]\n";
  }
  table.at_most("top and W: one friction", seconds_a_point(with_w, four_speeds) / lu, 0.5, "LU");
  table.at_most(
      "massive kinematics against massless: one friction",
      seconds_a_point(scattering + full + "[collisions]\nkinematics = 'massive'\n", four_speeds) /
          seconds_a_point(scattering + full, four_speeds),
      3, "times");
  table.at_most("formulas against compiled amplitudes: the operator",
                operator_seconds(by_formula) / operator_seconds(scattering), 3, "times");
  table.at_most("ten coupled species against one: one friction",
                seconds_a_point(chain(10)) / seconds_a_point(chain(1)), 20, "times");
  const Process one = run_wallflow({"run", scratch_file("one.toml", chain(1))}, 1, 1);
  const Process ten = run_wallflow({"run", scratch_file("ten.toml", chain(10))}, 1, 1);
  table.at_most("  whole process", ten.seconds / one.seconds, 20, "times");
  table.at_most("  memory", ten.megabytes / one.megabytes, 20, "times");
}

void velocity(Table& table, double lu) {
  const auto solve = [](const std::string& recipe, const std::string& shape,
                        const std::vector<std::string>& left_out) {
    std::vector<std::string> arguments{"velocity", configs + recipe, "--set",
                                       "wall.plugin=" + shape};
    for (const std::string& label : left_out) {
      arguments.insert(arguments.end(), {"--set", "strategy." + label + ".enabled=false"});
    }
    return run_wallflow(arguments);
  };
  const Process tanh = solve("singlet.toml", "tanh", {"OF1", "NF", "LTE"});
  table.at_most("singlet.toml: v_w of a tanh with full", tanh.seconds / lu, 5, "LU");
  table.at_most("  memory", tanh.megabytes, 300, "MB");
  table.at_most("  with equilibrium",
                solve("singlet.toml", "tanh", {"FS", "OF1", "NF"}).seconds / lu, 0.5, "LU");
  table.at_most("  the same from one_loop, against the compiled model",
                solve("singlet_one_loop.toml", "tanh", {"LTE"}).seconds / tanh.seconds, 1.5,
                "times");
  table.at_most("a free wall against a tanh: singlet.toml",
                solve("singlet.toml", "free", {"OF1", "NF", "LTE"}).seconds / tanh.seconds, 2,
                "times");
  table.at_most("  light_higgs.toml",
                solve("light_higgs.toml", "free", {"LTE"}).seconds /
                    solve("light_higgs.toml", "tanh", {"LTE"}).seconds,
                2, "times");
}

struct Part {
  std::string_view name;
  void (*run)(Table&, double);
};
constexpr std::array<Part, 5> parts{{{"frictions", frictions},
                                     {"paper", paper},
                                     {"own-physics", own_physics},
                                     {"theory", derived_collisions},
                                     {"velocity", velocity}}};

int run(std::vector<std::string> words) {
  std::string wallgo;
  if (words.size() >= 2 && words[words.size() - 2] == "--wallgo") {
    wallgo = words.back();
    words.resize(words.size() - 2);
  }
  if (!std::ranges::all_of(words, [](const auto& word) {
        return word == "transition" || word == "speed" ||
               std::ranges::count(parts, word, &Part::name) > 0;
      })) {
    std::fputs(
        "usage: wallflow-benchmark [frictions] [paper] [own-physics] [theory] [velocity] "
        "[transition] [speed] [--wallgo CHECKOUT]\n",
        stderr);
    return 2;
  }
  framework::keep_freed_memory();
  setenv("WALLFLOW_CACHE", "off", 1);  // each run then pays for its operator
  Table table;
  framework::with_threads(1, [&] {
    for (const Part& part : parts) {
      if (words.empty() || std::ranges::count(words, part.name) > 0) {
        // Timed beside each part, because a shared machine's speed drifts.
        const double lu = lu_seconds();
        std::printf("%s, with 1 LU = %.3f s\n", part.name.data(), lu);
        part.run(table, lu);
      }
    }
  });
  bool met = table.all_met();
  const auto run_script = [&](const std::string& name, const std::vector<std::string>& arguments) {
    std::vector<std::string> command{WALLFLOW_TEST_PYTHON, "-B",
                                     WALLFLOW_SOURCE_DIR "/tests/benchmark/" + name + ".py",
                                     WALLFLOW_BUILD_DIR "/bin/wallflow"};
    command.insert(command.end(), arguments.begin(), arguments.end());
    std::fflush(stdout);
    met = execute(command, false).status == 0 && met;
  };
  if (!wallgo.empty()) {
    run_script("race", {wallgo});
  }
  for (const std::string name : {"transition", "speed"}) {
    if (words.empty() || std::ranges::count(words, name) > 0) {
      run_script(name, {});
    }
  }
  return met ? 0 : 1;
}

}  // namespace

int main(int count, char** words) {
  try {
    return run({words + 1, words + count});
  } catch (const std::exception& error) {
    std::fprintf(stderr, "wallflow-benchmark: %s\n", error.what());
    return 1;
  }
}
