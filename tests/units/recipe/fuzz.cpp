// The framework's readers, and those of the plugins that take a file, on damaged input.
#include <doctest/doctest.h>
#include <unistd.h>

#include <cmath>
#include <random>

#include "base/files.hpp"
#include "io/layout.hpp"
#include "pipeline/solve.hpp"
#include "scan/points.hpp"
#include "scan/scan.hpp"
#include "support/fuzz.hpp"
#include "wallflow/internal/text.hpp"

namespace {

using namespace wallflow;
using namespace wallflow::framework;
using namespace wallflow::testing;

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

const Texts pieces = {"\"",     "'",       "\"\"\"", "[",      "]",    "{",  "}",  "=",
                      ".",      ",",       "\n",     "\t",     "\\",   "#",  " ",  "-",
                      "0",      "9",       "1e308",  "nan",    "true", "[]", "{}", "case.",
                      "plugin", "\\u0000", "é",      "1e-300", ";"};

struct Scratch {
  std::filesystem::path folder =
      std::filesystem::temp_directory_path() / ("wallflow-fuzz-" + std::to_string(getpid()));
  ~Scratch() {
    std::error_code ignored;
    std::filesystem::remove_all(folder, ignored);
  }
};

/// `recipe` names the file "input". No plugin may throw anything but an InputError on it.
void fuzz_file(const std::string& recipe, const std::string& seed, const Texts& edits) {
  const Scratch scratch;
  const Recipe parsed = parse_recipe(recipe, scratch.folder / "r.toml");
  fuzz(300, {seed}, edits, [&](const std::string& text) {
    write_bytes(scratch.folder / "input", text);
    if (const auto failure = make_plan(parsed, {.to_solve = false}).cases.front().failure) {
      CHECK_MESSAGE(failure->status() == "not_finite", std::string(failure->what()));
    }
  });
}

const PlanOptions outline{.outline = Failure("unsolved", "")};

}  // namespace

TEST_CASE("a recipe is refused, or survives being written and being sent") {
  fuzz(1000, {recipe_text}, pieces, [](const std::string& text) {
    const Recipe recipe = parse_recipe(text);
    CHECK(to_toml(from_message<Assignment>(to_message(Assignment{recipe})).recipe.root) ==
          to_toml(recipe.root));
    const Plan plan = make_plan(recipe, outline);
    CHECK_NOTHROW(make_plan(parse_recipe(plan.resolved), outline));
  });
}

TEST_CASE("an override is refused or taken") {
  const Recipe base = parse_recipe(recipe_text);
  for (const char* seed : {"species.'x.y'.parameters={ y = 2 }", "case.a.wall.velocity=[0.3]"}) {
    fuzz(1000, {seed}, pieces, [&](const std::string& text) {
      Recipe recipe = base;
      recipe.set(text);
      make_plan(recipe, outline);
    });
  }
}

TEST_CASE("a table of points is refused, or each of its rows can be written") {
  const Recipe recipe = parse_recipe(recipe_text);
  fuzz(1000, {"wall.velocity,couplings.y_t,species.top.perturbed\n0.3,1,true\n2,\"1\",FALSE\n"},
       pieces, [&](const std::string& text) {
         const internal::Table table =
             parse_points(internal::decode_text(text, "points"), "points");
         const Points points(recipe, table, {});
         for (std::size_t row = 0; row < points.size(); ++row) {
           CHECK(from_line<InputRow>(to_line(InputRow{row, points.cells(row)})).cells ==
                 points.cells(row));
           CHECK_NOTHROW((void)points.failed(row, Failure("timeout", "")));
         }
       });
}

TEST_CASE("a matrix-element file is refused or taken") {
  fuzz_file(R"(wall.plugin = "tanh"
               species = { top = {}, gluon = {} }
               process.wallgo = { file = "input", particles.G = "gluon", parameters.m = 1 })",
            R"json({"particles": [{"index": 0, "name": "top"}, {"index": 1, "name": "G"}], // two
                    "matrixElements": [
                     {"externalParticles": [0, 0, 1, 1], "expression": "_t*_u/(_t - m)^2"},
                     {"externalParticles": [0, 1, 1, 0], "expression": 2}]})json",
            {"\"",
             "[",
             "]",
             "{",
             "}",
             ":",
             ",",
             "\\",
             "/*",
             "*/",
             "//",
             "/",
             "\n",
             "0",
             "1",
             "-",
             "e999",
             "null",
             "\\u0000",
             "\\ud800",
             "_s",
             "^",
             "[[[[[[[[[[[[[[[[[[[[[[[[[[[[[[[[[["});
}

TEST_CASE("a wall's table is refused or taken") {
  const std::string recipe = "wall = { plugin = 'table', file = 'input' }\n[species.top]";
  fuzz_file(recipe, "z,phi,s\n-20,0,9\n-10,3,8\n0,75,4\n10,147,1\n20,150,0\n", pieces);
  std::string staircase = "z,phi\n";  // long and coarse enough to be smoothed
  for (int z = -50; z <= 50; ++z) {
    const long phi = std::lround(200 * (1 + std::tanh(z / 20.0)));
    staircase += std::to_string(z) + "," + std::to_string(phi) + "\n";
  }
  fuzz_file(recipe, staircase, pieces);
}

TEST_CASE("a potential's table is refused or taken") {
  std::string rows = "phi,T,V\n";
  for (int n = 0; n < 36; ++n) {
    rows +=
        std::to_string(n / 6) + "," + std::to_string(n % 6) + "," + std::to_string(n * n) + "\n";
  }
  fuzz_file(
      "plasma.temperature = 2.5\nmodel = { plugin = 'table', file = 'input', outside = 0, inside = "
      "4 }",
      rows, pieces);
}

TEST_CASE("a results.h5 with a wrong byte is refused, or gives the same results") {
  const Scratch scratch;
  const std::filesystem::path& folder = scratch.folder;
  const std::string whole = results_h5(solve_plan(make_plan(parse_recipe(
      "wall = { plugin = 'tanh', velocity = 0.4 }\n[species.top]\n[strategy.equilibrium]"))));
  write_bytes(folder / "results.h5", whole);
  CHECK(results_h5(read_results(folder)) == whole);

  std::mt19937 random(2022);
  int refused = 0;
  for (long round = 0; round < fuzz_rounds(1000) / 4; ++round) {
    std::string damaged = whole;
    const std::size_t at = random() % whole.size();
    CAPTURE(at);
    damaged[at] = static_cast<char>(damaged[at] ^ (1 + random() % 255));
    write_bytes(folder / "results.h5", damaged);
    try {
      const Results results = read_results(folder);
      CHECK(results_h5(results) == whole);
    } catch (const InputError&) {
      ++refused;
    }
  }
  CHECK(refused > 0);
}
