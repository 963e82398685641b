// The SDK's readers, on damaged input.
#include <doctest/doctest.h>

#include <cmath>

#include "support/fuzz.hpp"
#include "wallflow/internal/formula.hpp"
#include "wallflow/internal/table.hpp"

namespace {

using namespace wallflow;
using namespace wallflow::internal;
using namespace wallflow::testing;

TEST_CASE("fuzzed tables") {
  fuzz(3000,
       {"z,phi (GeV)\n-1,1e-3\n2.5,150\n", " i z phi(z)/GeV\n# z in [1/T]\n0 #1 -1/2 3\n",
        "Title\n\n\"z\";phi;note\r\n0,5;1,234;\"a\nb\"\r\n", "# z (1/T) phi\n1.0D-3\t1.*^2 # c\n",
        std::string("\xFF\xFEz\0\n\0001\0\n\0", 10)},
       {",",      ";", "\t",   " ",   "\n",   "\r", "\"", "'", "#",   "//",       "(",
        ")",      "[", "]",    "z",   "−",    ".",  "e",  "`", "123", "\xC2\xA0", "\xEF\xBB\xBF",
        "1e-999", "/", "_in_", "GeV", "units"},
       [](const std::string& bytes) {
         const std::string text = decode_text(bytes, "f");
         REQUIRE(decode_text(" " + text + " ", "f") == " " + text + " ");
         const Table table(
             text, "f", [](const std::string& name) { return name == "z"; },
             bytes.size() % 2 == 0 ? Table::Hashes::start_comments : Table::Hashes::may_be_ids);
         for (std::size_t column = 0; column < table.names().size(); ++column) {
           table.require_unit(column, column == 0 ? "1/T" : "GeV");
           for (const double value : table.numbers(column)) {
             REQUIRE(std::isfinite(value));
           }
         }
       });
}

TEST_CASE("fuzzed formulas") {
  fuzz(3000,
       {"-a^2*(b + 1.5e3)/Sqrt[a]", "a < b ? min(a, b, 2) : Jb(-b)^-2", "a**b^.5 - pow(a, 3) || b"},
       {"a", "b",  "+", "-", "*", "/", "^",    "(",   ")",  ",", "?", ":",  "=",
        "<", "&&", "1", ".", "e", " ", "max(", "jf(", "*^", "²", "⁻", "pi", "1e300"},
       [](const std::string& text) {
         const Formula formula(text, Texts{"a", "b"});
         const std::array a = {0.7};
         const std::array b = {2.0};
         std::array batch = {0.0};
         formula(std::array<std::span<const double>, 2>{a, b}, batch);
         const double single = formula(std::array{a[0], b[0]});
         REQUIRE((single == batch[0] || (std::isnan(single) && std::isnan(batch[0]))));
       });
}

}  // namespace
