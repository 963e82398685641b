// The functions and comparisons that a formula may use. Each passes a NaN on.
#pragma once

#include <array>
#include <cmath>
#include <functional>

#include "program.hpp"
#include "wallflow/thermal.hpp"

namespace wallflow::internal {

/// A formula may spell these in any letter case, so Mathematica's Sqrt and ArcTan work too.
inline constexpr std::array functions = {
    Function{"sqrt", [](double x) { return std::sqrt(x); }},
    Function{"exp", [](double x) { return std::exp(x); }},
    Function{"log", [](double x) { return std::log(x); }},
    Function{"ln", [](double x) { return std::log(x); }},
    Function{"log10", [](double x) { return std::log10(x); }},
    Function{"log2", [](double x) { return std::log2(x); }},
    Function{"abs", [](double x) { return std::abs(x); }},
    Function{"sign", [](double x) { return x > 0 ? 1 : (x < 0 ? -1 : x); }},
    Function{"sin", [](double x) { return std::sin(x); }},
    Function{"cos", [](double x) { return std::cos(x); }},
    Function{"tan", [](double x) { return std::tan(x); }},
    Function{"asin", [](double x) { return std::asin(x); }},
    Function{"acos", [](double x) { return std::acos(x); }},
    Function{"atan", [](double x) { return std::atan(x); }},
    Function{"arcsin", [](double x) { return std::asin(x); }},
    Function{"arccos", [](double x) { return std::acos(x); }},
    Function{"arctan", [](double x) { return std::atan(x); }},
    Function{"sinh", [](double x) { return std::sinh(x); }},
    Function{"cosh", [](double x) { return std::cosh(x); }},
    Function{"tanh", [](double x) { return std::tanh(x); }},
    Function{"sech", [](double x) { return 1 / std::cosh(x); }},
    Function{"asinh", [](double x) { return std::asinh(x); }},
    Function{"acosh", [](double x) { return std::acosh(x); }},
    Function{"atanh", [](double x) { return std::atanh(x); }},
    Function{"erf", [](double x) { return std::erf(x); }},
    Function{"jb", j_boson},
    Function{"jf", j_fermion},
    Function{"pow", nullptr, [](double a, double b) { return std::pow(a, b); }},
    Function{"min", nullptr, [](double a, double b) { return a < b || std::isnan(a) ? a : b; }},
    Function{"max", nullptr, [](double a, double b) { return a > b || std::isnan(a) ? a : b; }},
};

template <class Test>
inline constexpr Function comparison{"comparison", nullptr, [](double a, double b) -> double {
                                       return std::isunordered(a, b) ? a + b : Test()(a, b);
                                     }};

}  // namespace wallflow::internal
