// Seeded mutations of a reader's input. It may refuse them with an InputError, and nothing else.
// WALLFLOW_FUZZ_ROUNDS asks for a longer run, which is best made under the sanitizers.
#pragma once

#include <doctest/doctest.h>

#include <cstdlib>
#include <functional>
#include <random>
#include <string>
#include <vector>

#include "wallflow/errors.hpp"

namespace wallflow::testing {

using Texts = std::vector<std::string>;

inline long fuzz_rounds(long usual) {
  const char* asked = std::getenv("WALLFLOW_FUZZ_ROUNDS");
  return asked != nullptr ? std::strtol(asked, nullptr, 10) : usual;
}

/// Edits the `seeds` with `pieces`, random bytes, cuts and copies.
inline void fuzz(long usual_rounds, const Texts& seeds, const Texts& pieces,
                 const std::function<void(const std::string&)>& read) {
  const long rounds = fuzz_rounds(usual_rounds);
  std::mt19937 random(rounds);
  long refused = 0;
  for (long round = 0; round < rounds; ++round) {
    std::string text = seeds[random() % seeds.size()];
    for (auto edits = 1 + random() % 4; edits > 0; --edits) {
      const std::size_t at = random() % (text.size() + 1);
      const auto kind = random() % 8;
      const std::string piece = kind < 4    ? pieces[random() % pieces.size()]
                                : kind == 4 ? std::string(1, static_cast<char>(random()))
                                : kind == 5 ? text.substr(random() % (at + 1), random() % 30)
                                            : "";
      text.replace(at, random() % (kind == 7 ? 40 : 3), piece);
    }
    CAPTURE(text);
    try {
      read(text);
    } catch (const InputError& error) {
      REQUIRE(std::string(error.what()).size() > 10);
      ++refused;
    } catch (const std::exception& error) {
      FAIL(std::string(error.what()));
    }
  }
  CHECK(refused > 0);
  CHECK(refused < rounds);
}

}  // namespace wallflow::testing
