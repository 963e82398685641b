// Seeded mutations of what the framework reads: it may refuse them with InputError, and nothing
// else. WALLFLOW_FUZZ_ROUNDS makes the runs longer, which is worth doing under the sanitizers.
#include <doctest/doctest.h>
#include <unistd.h>

#include <cstdlib>
#include <random>

#include "base/files.hpp"
#include "results/layout.hpp"
#include "run/friction.hpp"
#include "scan/points.hpp"
#include "scan/scan.hpp"

namespace {

using namespace wallflow;
using namespace wallflow::framework;

constexpr const char* recipe_text = R"(title = "a \"b\" \u0001" # c
[couplings]
alpha_s = 0.1
[wall]
plugin = 'tanh'
vev = [150]
velocity = { from = 0.2, to = 0.4, step = 0.1 }
[species.top]
[species."x.y"]
plugin = "formula"
statistics = """boson"""
states = 2
mass2 = "y * phi^2"
parameters = { y = 1, z = "y" }
[process.tt_gg]
enabled = false
[strategy.equilibrium]
velocity = [0.1, 0.5]
[case.a]
wall.width = 3
[case.b.species.gluon]
)";

int rounds() {
  const char* asked = std::getenv("WALLFLOW_FUZZ_ROUNDS");
  return asked != nullptr ? std::stoi(asked) : 1000;
}

class Mutator {
 public:
  std::string operator()(std::string text) {
    static const std::vector<std::string> pieces = {
        "\"",   "'",  "\"\"\"", "[",     "]",      "{",       "}", "=",    ".",     ",",
        "\n",   "\t", "\\",     "#",     " ",      "-",       "0", "9",    "1e308", "nan",
        "true", "[]", "{}",     "case.", "plugin", "\\u0000", "é", "\xff", ";"};
    for (std::size_t count = 1 + below(3); count > 0; --count) {
      const std::size_t at = below(text.size() + 1);
      const std::string copy = text.substr(below(text.size() + 1), below(30));
      text.replace(at, below(2) * below(8), below(4) == 0 ? copy : pieces[below(pieces.size())]);
    }
    return text;
  }
  std::size_t below(std::size_t limit) { return random_() % limit; }

 private:
  std::mt19937 random_{2022};
};

/// How many rounds were accepted. Any exception but InputError fails the test.
int accepted(const std::string& seed, const std::function<void(const std::string&)>& read) {
  Mutator mutate;
  int count = 0;
  for (int round = 0; round < rounds(); ++round) {
    const std::string text = mutate(seed);
    CAPTURE(text);
    try {
      read(text);
      ++count;
    } catch (const InputError& error) {
      CHECK(*error.what() != '\0');
    } catch (const std::exception& error) {
      FAIL_CHECK(std::string(error.what()));
    }
  }
  return count;
}

const PlanOptions outline{.outline = Failure("unsolved", "")};

}  // namespace

TEST_CASE("a recipe is refused, or survives being written and being sent") {
  CHECK(accepted(recipe_text, [](const std::string& text) {
          const Recipe recipe = parse_recipe(text);
          CHECK(to_toml(decode_recipe(encode(recipe)).root) == to_toml(recipe.root));
          const Plan plan = make_plan(recipe, outline);
          CHECK_NOTHROW(make_plan(parse_recipe(plan.resolved), outline));
        }) > 0);
}

TEST_CASE("an override is refused or taken") {
  const Recipe base = parse_recipe(recipe_text);
  for (const char* seed : {"species.'x.y'.parameters={ y = 2 }", "case.a.wall.velocity=[0.3]"}) {
    CHECK(accepted(seed, [&](const std::string& text) {
            Recipe recipe = base;
            recipe.set(text);
            make_plan(recipe, outline);
          }) > 0);
  }
}

TEST_CASE("a table of points is refused, or each of its rows can be written") {
  const Recipe recipe = parse_recipe(recipe_text);
  CHECK(accepted("wall.velocity,couplings.y_t,species.top.perturbed\n0.3,1,true\n2,\"1\",FALSE\n",
                 [&](const std::string& text) {
                   const internal::Table table = parse_points(text, "points");
                   const Points points(recipe, table, {});
                   for (std::size_t row = 0; row < points.size(); ++row) {
                     CHECK(unpack(pack(points.cells(row))) == points.cells(row));
                     CHECK_NOTHROW((void)points.failed_table(row, Failure("timeout", "")));
                   }
                 }) > 0);
}

TEST_CASE("a results.h5 with a wrong byte is refused, or gives the same results") {
  const std::filesystem::path folder =
      std::filesystem::temp_directory_path() / ("wallflow-fuzz-" + std::to_string(getpid()));
  const std::string whole = results_h5(solve_frictions(make_plan(parse_recipe(
      "wall = { plugin = 'tanh', velocity = 0.4 }\n[species.top]\n[strategy.equilibrium]"))));
  write_bytes(folder / "results.h5", whole);
  CHECK(results_h5(read_results(folder)) == whole);

  Mutator random;
  int refused = 0;
  for (int round = 0; round < rounds() / 4; ++round) {
    std::string damaged = whole;
    const std::size_t at = random.below(whole.size());
    CAPTURE(at);
    damaged[at] = static_cast<char>(damaged[at] ^ (1 + random.below(255)));
    write_bytes(folder / "results.h5", damaged);
    try {
      const Results results = read_results(folder);
      CHECK(results_h5(results) == whole);
    } catch (const InputError&) {
      ++refused;
    }
  }
  CHECK(refused > 0);
  std::filesystem::remove_all(folder);
}
