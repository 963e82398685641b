// An entry of WallGo's file is |M|² averaged over its first leg, for that leg's collision term
// alone. So each process appears once for every distinct order of its legs.
#include <array>
#include <map>

#include "base/strings.hpp"
#include "stages/theory/columns.hpp"

namespace wallflow::framework::derived {
namespace {

std::string json_text(const std::string& text) {
  return '"' +
         internal::replace_all(internal::replace_all(printable(text), "\\", "\\\\"), "\"", "\\\"") +
         '"';
}

std::string in_wallgo_variables(const std::string& formula, bool crossed) {
  std::string text;
  for (const char c : formula) {
    text += c == 's'               ? "_s"
            : c == 't' || c == 'u' ? ((c == 't') != crossed ? "_t" : "_u")
                                   : std::string(1, c);
  }
  return text;
}

}  // namespace

std::string matrix_elements(const Results& results, const std::string& case_label) {
  std::map<std::string, std::size_t> index;
  std::vector<double> states;
  std::vector<std::string> particles;
  for (const Row& row : results.table(leg).rows) {
    if (leg.case_label(row) == case_label) {
      particles.push_back("{\"index\": " + std::to_string(states.size()) +
                          ", \"name\": " + json_text(leg.label(row)) + "}");
      index[leg.label(row)] = states.size();
      states.push_back(leg.states(row));
    }
  }
  using Indices = std::array<std::size_t, 4>;
  std::map<Indices, std::string> formulas;
  for (const Row& row : results.table(process).rows) {
    if (process.case_label(row) != case_label) {
      continue;
    }
    const std::size_t a = index.at(process.a(row));
    const std::size_t b = index.at(process.b(row));
    const std::size_t c = index.at(process.c(row));
    const std::size_t d = index.at(process.d(row));
    for (Indices legs : {Indices{a, b, c, d}, {b, a, d, c}, {c, d, a, b}, {d, c, b, a}}) {
      formulas.emplace(legs, in_wallgo_variables(process.covariant(row), false));
      std::swap(legs[2], legs[3]);
      formulas.emplace(legs, in_wallgo_variables(process.covariant(row), true));
    }
  }
  std::vector<std::string> entries;
  for (const auto& [legs, formula] : formulas) {
    std::vector<std::string> numbers;
    for (const std::size_t n : legs) {
      numbers.push_back(std::to_string(n));
    }
    entries.push_back("{\"externalParticles\": [" + join(numbers, ", ") +
                      "], \"parameters\": [], \"expression\": " +
                      json_text("(" + formula + ")/" + shortest(states[legs[0]])) + "}");
  }
  return "{\n  \"particles\": [\n    " + join(particles, ",\n    ") +
         "\n  ],\n  \"matrixElements\": [\n    " + join(entries, ",\n    ") + "\n  ]\n}\n";
}

}  // namespace wallflow::framework::derived
