#include <doctest/doctest.h>
#include <gsl/gsl_integration.h>

#include <algorithm>
#include <cmath>
#include <complex>
#include <numbers>
#include <random>
#include <thread>

#include "wallflow/internal/formula.hpp"
#include "wallflow/thermal.hpp"

namespace {

using namespace wallflow;
using doctest::Approx;
using doctest::Contains;
using internal::Formula;
using std::numbers::pi;

const std::vector<std::string> abc = {"a", "b", "c"};

double value(const std::string& text) { return Formula(text, abc)(std::array{2.0, 3.0, 0.5}); }

TEST_CASE("operators bind as in Mathematica") {
  CHECK(value("-a^2") == -4);
  CHECK(value("-2^2") == -4);
  CHECK(value("b*-a^2") == -12);
  CHECK(value("a^b^a") == 512);
  CHECK(value("a^-a") == 0.25);
  CHECK(value("a^-a*b") == 0.75);
  CHECK(value("a^-a^b") == 1.0 / 256);
  CHECK(value("a/-c*b") == -12);
  CHECK(value("b/a/c") == 3);
  CHECK(value("b-a-c") == 0.5);
  CHECK(value("b - -a") == 5);
  CHECK(value("1/2*a") == 1);
  CHECK(value("(-a)^3 + a^0 + +c") == -6.5);
}

/// A random formula, with only the brackets that Mathematica needs, and its value.
struct Expression {
  enum Binding { sum, product, sign, power, atom };
  std::string text;
  double value;
  Binding binding;

  [[nodiscard]] std::string within(Binding least) const {
    return binding < least ? "(" + text + ")" : text;
  }
};

Expression random_expression(std::mt19937& random, int depth) {
  using enum Expression::Binding;
  if (depth == 0 || random() % 6 == 0) {
    const std::array<Expression, 4> atoms{
        {{"a", 2, atom}, {"b", 3, atom}, {"c", 0.5, atom}, {"2", 2, atom}}};
    return atoms[random() % atoms.size()];
  }
  const Expression x = random_expression(random, depth - 1);
  const Expression y = random_expression(random, depth - 1);
  const std::array<Expression, 6> choices{
      {{x.text + "+" + y.within(product), x.value + y.value, sum},
       {x.text + "-" + y.within(product), x.value - y.value, sum},
       {x.within(product) + "*" + y.within(sign), x.value * y.value, product},
       {x.within(product) + "/" + y.within(sign), x.value / y.value, product},
       {"-" + x.within(power), -x.value, sign},
       {x.within(atom) + "^" + y.within(sign), std::pow(x.value, y.value), power}}};
  return choices[random() % choices.size()];
}

TEST_CASE("random formulas bind as in Mathematica") {
  std::mt19937 random(3);
  int finite = 0;
  for (int round = 0; round < 1000; ++round) {
    const Expression expression = random_expression(random, 3);
    if (std::isfinite(expression.value)) {
      CAPTURE(expression.text);
      CHECK(value(expression.text) == Approx(expression.value).epsilon(1e-9));
      ++finite;
    }
  }
  CHECK(finite > 800);
}

/// By fourth-order differences.
double slope_of(const Formula& formula, std::array<double, 3> point, std::size_t variable) {
  const auto at = [&](double shift) {
    std::array moved = point;
    moved[variable] += shift;
    return formula(moved);
  };
  constexpr double h = 1e-4;
  return (8 * (at(h) - at(-h)) - (at(2 * h) - at(-2 * h))) / (12 * h);
}

TEST_CASE("each function's derivatives are its differences") {
  std::vector<std::string> texts = {"pow(a*b, c)", "min(a, b*c)", "max(a, b*c)", "acosh(a*b + c)",
                                    "a > b ? c : a*c^2/b"};
  for (const char* name :
       {"sqrt", "exp",  "log",  "ln",    "log10", "log2",   "abs",    "sign",   "sin",
        "cos",  "tan",  "asin", "acos",  "atan",  "arcsin", "arccos", "arctan", "sinh",
        "cosh", "tanh", "sech", "asinh", "atanh", "erf",    "Jb",     "Jf"}) {
    texts.push_back(std::string(name) + "(c*a/b)");
  }
  const std::array point = {2.0, 3.0, 0.5};
  for (const std::string& text : texts) {
    CAPTURE(text);
    const Formula formula(text, abc);
    for (std::size_t i = 0; i < 3; ++i) {
      const Formula first = formula.derivative(i);
      CHECK(first(point) == Approx(slope_of(formula, point, i)).epsilon(1e-8));
      CHECK(first.derivative(2)(point) == Approx(slope_of(first, point, 2)).epsilon(1e-7));
    }
  }
}

TEST_CASE("random formulas' derivatives are their differences") {
  std::mt19937 random(5);
  const std::array point = {1.3, 0.9, 0.6};
  int compared = 0;
  for (int round = 0; round < 300; ++round) {
    const std::string text = random_expression(random, 3).text;
    CAPTURE(text);
    const Formula formula(text, abc);
    const double expected = slope_of(formula, point, round % 3);
    if (std::abs(expected) < 1e3 && std::abs(formula(point)) < 1e3) {
      CHECK(formula.derivative(round % 3)(point) == Approx(expected).epsilon(1e-7));
      ++compared;
    }
  }
  CHECK(compared > 200);
}

TEST_CASE("a factor is cancelled only where every term has it") {
  const std::optional<Formula> quotient =
      Formula("(a^2 - b)^2/4 + c*a^6", abc).derivative(0).divided_by(0);
  CHECK(quotient.value_or(0)(std::array{0.0, 3.0, 0.5}) == -3);
  CHECK(quotient.value_or(0)(std::array{2.0, 3.0, 0.5}) == 49);
  CHECK_FALSE(Formula("a^2 + b", abc).divided_by(0));
}

TEST_CASE("a logarithm at zero takes its limit, if that is plain") {
  const auto at_zero = [](const std::string& text) {
    const Formula formula(text, abc);
    const std::array point = {0.0, 3.0, 0.5};
    double in_batch = 0;
    formula(std::array{std::span(point).subspan(0, 1), std::span(point).subspan(1, 1),
                       std::span(point).subspan(2, 1)},
            {&in_batch, 1});
    const double alone = formula(point);
    CHECK((alone == in_batch || (std::isnan(alone) && std::isnan(in_batch))));
    return alone;
  };
  for (const char* text : {"a^2*log(a)", "log(a^2/b)*a", "a^2*(ln(abs(a)) - 1.5)/b", "a*log(b/a)^2",
                           "sqrt(a)*log10(a)", "a^4*log(a) + a^2*log2(a)", "0*log(0)"}) {
    CAPTURE(std::string(text));
    CHECK(at_zero(std::string("b + ") + text) == 3);
  }
  for (const char* text : {"log(a)", "a/a", "a*(1/a)", "log(a) - log(a^2)", "log(a)/log(a^2)",
                           "a*exp(-log(a))", "a*(log(a) + 1/a)", "a*log(a - 1)"}) {
    CAPTURE(std::string(text));
    CHECK_FALSE(std::isfinite(at_zero(text)));
  }
}

TEST_CASE("the spellings of other languages") {
  CHECK(value("a**b") == 8);
  CHECK(value("Sqrt[8*a] + Log[Exp[c]] + Pi") == Approx(4.5 + pi).epsilon(1e-15));
  CHECK(value("sqrt (8*a)\n\t+ 1.*^-1 + 2.*a + 1D1 + .5e+0") == Approx(18.6).epsilon(1e-15));
  CHECK(value("a² − b×c") == 2.5);
  CHECK(value("a² – b·c") == 2.5);
  CHECK(value("a¹² + a⁻²") == 4096.25);
  CHECK(value("min(a, b, c) + max(a, b) + pow(a, b)") == 11.5);
  CHECK(value("a < b && c >= 1 ? 10 : a != 2 ? 20 : 30") == 30);
  CHECK(std::isnan(value("max(1, sqrt(-a))")));
  CHECK(value("a > 0 ? 1 : log(-a)") == 1);
}

TEST_CASE("a formula that could surprise is refused") {
  CHECK_THROWS_WITH(value("a = 3"), Contains("cannot assign"));
  CHECK_THROWS_WITH(value("0,5*a"), Contains("comma"));
  CHECK_THROWS_WITH(value("sqrt((0,5))"), Contains("comma"));
  CHECK_THROWS_WITH(value("sqrt(0,5)"), Contains("one argument"));
  CHECK_THROWS_WITH(value("2 a"), Contains("needs a *"));
  CHECK_THROWS_WITH(value("a²3"), Contains("needs a *"));
  CHECK_THROWS_WITH(value("a³⁻¹"), Contains("brackets"));
  CHECK_THROWS_WITH(value("1 2"), Contains("needs a *"));
  CHECK_THROWS_WITH(value("a(b + 1)"), Contains("needs a *"));
  CHECK_THROWS_WITH(value("c < b < a"), Contains("chained"));
  CHECK_THROWS_WITH(value("sqr(a)"), Contains("did you mean 'sqrt'"));
  CHECK_THROWS_WITH(value("A"), Contains("unknown name 'A'; did you mean 'a'"));
  CHECK_THROWS_WITH(value("1e999"), Contains("finite"));
  CHECK_THROWS_WITH(value(" "), Contains("empty"));
  CHECK_THROWS_WITH(value("\"a\""), Contains("cannot hold"));
  for (const char* text : {"a +", "(a", "a)", "*a", "sqrt()", "a ? b", "a : b", "()", "1.2.3"}) {
    CAPTURE(std::string(text));
    CHECK_THROWS_AS(value(text), InputError);
  }
}

TEST_CASE("a formula's limits") {
  CHECK(value(std::string(100, '(') + "a" + std::string(100, ')')) == 2);
  CHECK_THROWS_WITH(value(std::string(101, '(') + "a" + std::string(101, ')')), Contains("limit"));
  std::string sum = "a";
  while (sum.size() + 2 <= Formula::max_length) {
    sum += "+a";
  }
  CHECK(value(sum) == Formula::max_length);
  CHECK_THROWS_WITH(value(sum + "+a"), Contains("limit"));
}

TEST_CASE("batches on several threads agree with plain C++") {
  const Formula formula("80/3*(a^2 + b^2)/(c - 2)^2 - a*b*exp(c) + (a > b ? a^-3 : abs(b)^c)", abc);
  const Formula::Term swapped{2, &formula, {1, 0, 2}};
  const Formula both = Formula::sum(std::array{swapped, Formula::Term{-1, &formula, {0, 1, 2}}});
  const auto plain = [](double a, double b, double c) {
    return 80.0 / 3 * (a * a + b * b) / ((c - 2) * (c - 2)) - a * b * std::exp(c) +
           (a > b ? std::pow(a, -3) : std::pow(b, c));
  };
  std::array<double, 4> worst{};
  const auto work = [&](std::size_t seed) {
    std::mt19937 random(seed);
    std::uniform_real_distribution<double> uniform(0.5, 1.5);
    for (std::size_t size = 0; size < 400; size += 1 + seed) {
      std::array<std::vector<double>, 3> x;
      for (std::vector<double>& list : x) {
        std::generate_n(std::back_inserter(list), size, [&] { return uniform(random); });
      }
      std::vector<double> results(size);
      both(std::array<std::span<const double>, 3>{x[0], x[1], x[2]}, results);
      for (std::size_t i = 0; i < size; ++i) {
        const double expected =
            2 * plain(x[1][i], x[0][i], x[2][i]) - plain(x[0][i], x[1][i], x[2][i]);
        const double single = both(std::array{x[0][i], x[1][i], x[2][i]});
        worst[seed] += std::abs(results[i] - expected) + std::abs(single - results[i]);
      }
    }
  };
  {
    const std::array threads = {std::jthread(work, 1), std::jthread(work, 2),
                                std::jthread(work, 3)};
    work(0);
  }
  for (const double sum : worst) {
    CHECK(sum < 1e-8);
  }
}

/// The defining integral, cut where a tachyonic mode makes the logarithm singular.
double j_by_quadrature(double y, double sign) {
  std::array<double, 2> given = {y, sign};
  gsl_function integrand{[](double x, void* data) {
                           const auto [m2, s] = *static_cast<std::array<double, 2>*>(data);
                           const auto energy = std::sqrt(std::complex(x * x + m2));
                           return x * x * std::log(std::abs(1.0 + s * std::exp(-energy)));
                         },
                         given.data()};
  std::vector<double> cuts = {0, 70};
  for (int n = 0; std::pow(n * pi, 2) < -y; ++n) {
    cuts.push_back(std::sqrt(-y - std::pow(n * pi, 2)));
  }
  std::ranges::sort(cuts);
  const std::unique_ptr<gsl_integration_workspace, void (*)(gsl_integration_workspace*)> work(
      gsl_integration_workspace_alloc(2000), gsl_integration_workspace_free);
  double result = 0;
  double error = 0;
  REQUIRE(gsl_integration_qagp(&integrand, cuts.data(), cuts.size(), 1e-11, 1e-11, 2000, work.get(),
                               &result, &error) == 0);
  return result;
}

TEST_CASE("the thermal functions are their integrals") {
  for (const double y : {-120.0, -45.0, -11.0, -9.0, -2.6, -0.7, 0.0, 1e-3, 1.0, 2.4, 2.5, 9.8, 9.9,
                         15.9, 16.1, 70.0, 150.0, 900.0}) {
    CAPTURE(y);
    CHECK(j_boson(y) == Approx(j_by_quadrature(y, -1)).epsilon(1e-10));
    CHECK(j_fermion(y) == Approx(j_by_quadrature(y, 1)).epsilon(1e-10));
  }
  CHECK(j_boson(1e9) == 0);
}

TEST_CASE("the thermal functions have no step where their method changes") {
  for (const double y : {pi * pi / 4, pi * pi, 16.0, 144.0}) {
    CAPTURE(y);
    CHECK(std::abs(j_boson(y * (1 + 1e-15)) - j_boson(y * (1 - 1e-15))) < 1e-13);
    CHECK(std::abs(j_fermion(y * (1 + 1e-15)) - j_fermion(y * (1 - 1e-15))) < 1e-13);
  }
}

}  // namespace
