// The functions and comparisons that a formula may use. Each passes a NaN on.
#pragma once

#include <array>
#include <cmath>
#include <functional>

#include "program.hpp"
#include "wallflow/thermal.hpp"

namespace wallflow::internal {

constexpr Function unary(const char* name, double (*value)(double), const char* slope) {
  return {name, value, nullptr, {slope}};
}

constexpr Function logarithm(const char* name, double (*value)(double), const char* slope) {
  return {name, value, nullptr, {slope}, true};
}

inline constexpr Function general_power{"pow",
                                        nullptr,
                                        [](double a, double b) { return std::pow(a, b); },
                                        {"y == 0 ? 0 : y*x^(y - 1)", "x^y*log(x)"}};

/// A formula may spell these in any letter case, so Mathematica's Sqrt and ArcTan work too.
inline constexpr std::array functions = {
    unary(
        "sqrt", [](double x) { return std::sqrt(x); }, "0.5/sqrt(x)"),
    unary(
        "exp", [](double x) { return std::exp(x); }, "exp(x)"),
    logarithm(
        "log", [](double x) { return std::log(x); }, "1/x"),
    logarithm(
        "ln", [](double x) { return std::log(x); }, "1/x"),
    logarithm(
        "log10", [](double x) { return std::log10(x); }, "1/(x*log(10))"),
    logarithm(
        "log2", [](double x) { return std::log2(x); }, "1/(x*log(2))"),
    unary(
        "abs", [](double x) { return std::abs(x); }, "sign(x)"),
    Function{"sign", [](double x) { return x > 0 ? 1 : (x < 0 ? -1 : x); }},
    unary(
        "sin", [](double x) { return std::sin(x); }, "cos(x)"),
    unary(
        "cos", [](double x) { return std::cos(x); }, "-sin(x)"),
    unary(
        "tan", [](double x) { return std::tan(x); }, "1/cos(x)^2"),
    unary(
        "asin", [](double x) { return std::asin(x); }, "1/sqrt(1 - x^2)"),
    unary(
        "acos", [](double x) { return std::acos(x); }, "-1/sqrt(1 - x^2)"),
    unary(
        "atan", [](double x) { return std::atan(x); }, "1/(1 + x^2)"),
    unary(
        "arcsin", [](double x) { return std::asin(x); }, "1/sqrt(1 - x^2)"),
    unary(
        "arccos", [](double x) { return std::acos(x); }, "-1/sqrt(1 - x^2)"),
    unary(
        "arctan", [](double x) { return std::atan(x); }, "1/(1 + x^2)"),
    unary(
        "sinh", [](double x) { return std::sinh(x); }, "cosh(x)"),
    unary(
        "cosh", [](double x) { return std::cosh(x); }, "sinh(x)"),
    unary(
        "tanh", [](double x) { return std::tanh(x); }, "sech(x)^2"),
    unary(
        "sech", [](double x) { return 1 / std::cosh(x); }, "-tanh(x)*sech(x)"),
    unary(
        "asinh", [](double x) { return std::asinh(x); }, "1/sqrt(x^2 + 1)"),
    unary(
        "acosh", [](double x) { return std::acosh(x); }, "1/sqrt(x^2 - 1)"),
    unary(
        "atanh", [](double x) { return std::atanh(x); }, "1/(1 - x^2)"),
    unary(
        "erf", [](double x) { return std::erf(x); }, "2*exp(-x^2)/sqrt(pi)"),
    // These two have no derivative in closed form.
    unary("jb", j_boson,
          "(8*(jb(x + 0.001) - jb(x - 0.001)) - jb(x + 0.002) + jb(x - 0.002))/0.012"),
    unary("jf", j_fermion,
          "(8*(jf(x + 0.001) - jf(x - 0.001)) - jf(x + 0.002) + jf(x - 0.002))/0.012"),
    general_power,
    Function{"min",
             nullptr,
             [](double a, double b) { return a < b || std::isnan(a) ? a : b; },
             {"x < y", "x >= y"}},
    Function{"max",
             nullptr,
             [](double a, double b) { return a > b || std::isnan(a) ? a : b; },
             {"x > y", "x <= y"}},
};

template <class Test>
inline constexpr Function comparison{"comparison", nullptr, [](double a, double b) -> double {
                                       return std::isunordered(a, b) ? a + b : Test()(a, b);
                                     }};

}  // namespace wallflow::internal
