#include <doctest/doctest.h>

#include <bit>
#include <cmath>
#include <random>

#include "wallflow/internal/table.hpp"

namespace {

using namespace wallflow;
using namespace wallflow::internal;
using namespace std::string_literals;
using doctest::Contains;
using List = std::vector<double>;

Table wall(const std::string& bytes) {
  return {decode_text(bytes, "w.csv"), "w.csv", [](const std::string& n) { return n == "z"; }};
}

List phi_of(const std::string& bytes) {
  const Table table = wall(bytes);
  return table.numbers(table.column("phi"));
}

std::string widened(const std::string& ascii, bool little_endian) {
  std::string wide;
  for (const char c : ascii) {
    wide += little_endian ? std::string{c, '\0'} : std::string{'\0', c};
  }
  return wide;
}

TEST_CASE("every encoding gives the same UTF-8") {
  for (const std::string& bytes :
       {"é = 1\nb\n"s, "\xEF\xBB\xBFé = 1\r\nb\r\n"s, "\xE9 = 1\rb\r"s, "é = 1\r\r\nb\n\x1A"s,
        "\xFF\xFE" + widened("\xE9 = 1\r\nb\n", true), "\xFE\xFF" + widened("\xE9 = 1\nb\n", false),
        widened("\xE9 = 1\nb\n", true), widened("\xE9 = 1\nb\n", false),
        widened(widened("\xE9 = 1\nb\n", true), true).insert(0, "\xFF\xFE\0\0"s)}) {
    CHECK(decode_text(bytes, "f") == "é = 1\nb\n");
  }
  CHECK(decode_text("\x80 \x81 \x93", "f") == "€ ? “");
}

TEST_CASE("what is not text is refused") {
  CHECK_THROWS_WITH(decode_text("a\nbcdef\0gh"s, "f"), Contains("f:2: this is not a text file"));
  CHECK_THROWS_WITH(decode_text("PK\x03\x04", "f"), Contains("workbook"));
  CHECK_THROWS_WITH(decode_text("\xFF\xFE" + widened("a\nb", true) + "c", "f"), Contains("f:2:"));
  CHECK_THROWS_WITH(read_text(WALLFLOW_SOURCE_DIR "/LICENSE", 100), Contains("limit"));
  CHECK_THROWS_WITH(read_text(WALLFLOW_SOURCE_DIR "/tests", megabyte), Contains("cannot read"));
  CHECK_THROWS_WITH(read_text("absent.csv", megabyte), Contains("absent.csv: cannot read"));
}

TEST_CASE("numbers as programs write them") {
  for (const char* text : {"0.001", "+.001", "1e-3", "1.0D-3", "1.d-03", "1.*^-3", "1.`20.5*^-3",
                           " 1E−3 ", "0.1-002", "1*10^-3"}) {
    CAPTURE(text);
    CHECK(parse_number(text) == 0.001);
  }
  CHECK(parse_number("−5.") == -5);
  CHECK(parse_number("1e-400") == 0);
  for (const char* text : {"", ".", "-", "e5", "1e", "nan", "inf", "1e999", "0x10", "1,5", "1 2",
                           "1.2.3", "--1", "2024-001", "1.5%"}) {
    CAPTURE(text);
    CHECK(!parse_number(text));
  }
  std::mt19937_64 random(1);
  for (int i = 0; i < 2000; ++i) {
    if (const auto x = std::bit_cast<double>(random()); std::isfinite(x)) {
      REQUIRE(parse_number(shortest(x)) == x);
    }
  }
}

TEST_CASE("a near miss is one or two slips away") {
  const std::vector<std::string> known = {"width", "vev", "velocity", "T"};
  CHECK(near_miss("widht", known) == "width");
  CHECK(near_miss("Velocty", known) == "velocity");
  CHECK(near_miss("t", known) == "T");
  CHECK(!near_miss("id", known));
  CHECK(!near_miss("x", known));
}

TEST_CASE("one table in many dialects") {
  for (const char* text : {
           "z,phi\n-1,0.001\n2.5,150\n",
           "z, phi\r\n-1, 0.001\r\n2.5, 150",
           "z;phi\n-1;0,001\n2,5;150\n",
           "sep=;\nz;phi;\n-1;0,001;\n;;\n2,5;150;\n",
           "z\tphi\n-1\t0,001\n2,5\t150\n",
           "  z      phi\n -1   1.0D-3\n 2.5\t1.5D+02\n",
           "z phi\n-1 0,001\n2,5 150\n",
           "z\t\tphi\n-1\t\t1.*^-3\n2.5000000\t150.\n",
           "\"Z\",\"PHI\"\n\"-1\",\"0,001\"\n\"2,5\",\"150\"\n",
           "'z' 'phi'\n-1 0.001\n2.5 150\n",
           "# made today\n# z phi\n-1 0.001\n2.5 150\n",
           "# z phi\n# in GeV\n-1\t0.001\n2.5\t150\n",
           "# z phi\n-1,0.001\n2.5,150\n",
           "#z,phi\n-1,0.001 # first, of two\n#0,0\n2.5,150\n",
           "% z (1/T) phi (GeV)\n-1 0.001\n2.5 150 # last\n",
           "Wall profile, z and phi\n\nz,phi\n-1,0.001\n\n2.5,150\n\n",
           "Bounce 2024\nz phi\n-1 0.001\n2.5 150\n",
           "2024\nz,phi\n-1,0.001\n2.5,150\n",
           "The \"best wall,,\n,,\n,z,phi\n0,-1,0.001\n1,2.5,150\n",
           "phi [GeV];note;z\n0,001;\"a;\nb \"\"c\"\"\";-1\n150;run #3;2,5\n",
           "z,phi\n-1,0.001\nz,phi\n2.5,150\n",
       }) {
    CAPTURE(std::string(text));
    CHECK_NOTHROW([&] {
      const Table table = wall(text);
      CHECK(table.numbers(table.column("z")) == List{-1, 2.5});
      CHECK(table.numbers(table.column("phi")) == List{0.001, 150});
    }());
  }
}

TEST_CASE("text columns keep their text") {
  const Table table("Points\nid\tx.y\tnote\na 1\t0.5\t\"two\nlines\"\n007\ttrue\t\n", "p");
  CHECK(table.names() == std::vector<std::string>{"id", "x.y", "note"});
  CHECK(table.text(0, 0) == "a 1");
  CHECK(table.text(0, 2) == "two\nlines");
  CHECK(table.text(1, 0) == "007");
  CHECK(table.line(1) == 5);
  CHECK(!table.number_if_any(1, 1));
  CHECK(Table("My scan, May\nwall.velocity\n0,5\n0,25\n", "p").numbers(0) == List{0.5, 0.25});
  CHECK(Table("a.b,c.d\nmassive,x\nmassless,y\n", "p").rows() == 2);
  CHECK(Table("a.b\nmassive\nmassless\n", "p").rows() == 2);
}

TEST_CASE("a table that could be misread names the line and the cause") {
  CHECK_THROWS_WITH(phi_of("z\tphi\n0\t5\n1\t1,234\n"), Contains("w.csv:3: '1,234'"));
  CHECK_THROWS_WITH(phi_of("z;phi\n0,5;5\n1;1.234\n"), Contains("w.csv:3: '1.234'"));
  CHECK_THROWS_WITH(phi_of("z;phi\n0;5\n1;1.234,5\n"), Contains("w.csv:3:"));
  CHECK_THROWS_WITH(phi_of("z,phi\n0,5,1,5\n"), Contains("w.csv:2: this row has 4 cells"));
  CHECK_THROWS_WITH(phi_of("z,phi\n0,5\n1\n"), Contains("w.csv:3: this row has 1 cell"));
  CHECK_THROWS_WITH(phi_of("z,phi\n0,\n1,2\n"), Contains("w.csv:2: column 'phi' needs a finite"));
  CHECK_THROWS_WITH(phi_of("z,phi\n0,nan\n1,2\n"), Contains("w.csv:2: column 'phi'"));
  CHECK_THROWS_WITH(phi_of("z,phi\n0,1\n\"1,2\n3,4\n"), Contains("w.csv:3: a quote"));
  CHECK_THROWS_WITH(phi_of("phi,z\n0,1\n#DIV/0!,2\n"), Contains("w.csv:3: column 'phi'"));
  CHECK_THROWS_WITH(phi_of("phi z\n0 1\n#N/A 2\n"), Contains("w.csv:3:"));
  CHECK_THROWS_WITH(phi_of("z,phi,phi\n0,1,2\n"), Contains("w.csv:1: two columns"));
  CHECK_THROWS_WITH(phi_of("z,Phi,PHI\n0,1,2\n"), Contains("w.csv:1: both"));
  CHECK_THROWS_WITH(phi_of("z,h\n0,1\n"), Contains("no column is named 'phi'"));
  CHECK_THROWS_WITH(phi_of("0,1\n2,3\n4,5.5\n"), Contains("no header"));
  CHECK_THROWS_WITH(phi_of("0 1\n2 3\n"), Contains("no header"));
  CHECK_THROWS_WITH(phi_of("z,phi\n"), Contains("no rows"));
  CHECK_THROWS_WITH(phi_of(" \n"), Contains("empty"));
  CHECK_THROWS_WITH(wall("z,phi (TeV)\n0,1\n").require_unit(1, "GeV"), Contains("must be in GeV"));
  CHECK_NOTHROW(wall("z,phi(z)\n0,1\n").require_unit(1, "GeV"));
}

TEST_CASE("a table's limits") {
  std::string rows = "z,phi\n";
  for (std::size_t i = 0; i <= Table::max_rows; ++i) {
    rows += "0,1\n";
  }
  CHECK_THROWS_WITH(wall(rows), Contains("limit of 1000000 rows"));
  CHECK_THROWS_WITH(wall("z,phi\n0,1\n" + std::string(2000, ',') + "1\n"),
                    Contains("w.csv:3: more than the limit of 1000 columns"));
}

}  // namespace
