// program RECIPE FOLDER: runs the recipe at one velocity, and reads the results back.
#include <iostream>
#include <wallflow/run.hpp>

int main(int count, char** words) {
  if (count != 3) {
    return 2;
  }
  try {
    const wallflow::RunOptions options{.set = {"wall.velocity=0.3"}, .out = words[2], .threads = 1};
    const wallflow::RunResults solved = wallflow::run_recipe(words[1], options);
    for (const wallflow::RunResults& results : {solved, wallflow::load_results(words[2])}) {
      for (const wallflow::FrictionRow& row : results.frictions) {
        std::cout << row.strategy << ' ' << row.species << ' ' << row.velocity << ' '
                  << row.friction.value << ' ' << row.status << '\n';
      }
    }
    return solved.ok ? 0 : 1;
  } catch (const wallflow::InputError& error) {
    std::cerr << error.what() << '\n';
    return 2;
  }
}
