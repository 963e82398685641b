// A formula as a list of steps. muParser's own evaluator keeps state and takes one point at a time,
// which is too slow for a collision integral; this one does each step for a block of points.
#pragma once

#include <array>
#include <cstddef>
#include <cstdint>
#include <functional>
#include <map>
#include <span>
#include <tuple>
#include <vector>

namespace wallflow::internal {

/// Takes one argument or two.
struct Function {
  const char* name;
  double (*unary)(double) = nullptr;
  double (*binary)(double, double) = nullptr;
  /// Its derivative by each argument, as a formula of x and y. Null for zero.
  std::array<const char*, 2> slopes = {};
  bool is_logarithm = false;
};

enum class Operation { constant, variable, add, subtract, multiply, divide, call, choose };

struct Step {
  Operation operation = Operation::constant;
  std::array<std::size_t, 3> inputs = {};  ///< earlier steps; for a variable, its number
  double value = 0;
  const Function* function = nullptr;

  [[nodiscard]] std::size_t input_count() const;
};

class Program {
 public:
  /// Keeps only what the steps numbered in `results` need.
  Program(std::span<const Step> steps, std::vector<std::size_t> results);

  /// A sole result is the last.
  [[nodiscard]] std::span<const Step> steps() const { return steps_; }
  /// Every result, at one point.
  void run(std::span<const double> variables, std::span<double> results) const;
  /// A sole result, at many points.
  void run_many(std::span<const std::span<const double>> variables,
                std::span<double> results) const;

 private:
  void assign_slots();
  void take_limits(std::span<const double> variables, std::span<double> results) const;

  std::vector<Step> steps_;
  std::vector<std::size_t> results_;
  std::size_t constants_ = 0;  ///< the steps are the constants, then the variables, and the rest
  std::size_t inputs_ = 0;     ///< of the first two kinds together
  std::vector<std::size_t> slots_;  ///< where each step leaves its block of values
  std::size_t slot_count_ = 0;
};

/// Each member returns the number of a step. Constants are folded, and no step is made twice.
class ProgramBuilder {
 public:
  std::size_t constant(double value) { return add({.value = value}); }
  std::size_t variable(std::size_t number) { return add({Operation::variable, {number}}); }
  std::size_t power(std::size_t base, std::size_t exponent);
  std::size_t add(Step step);
  /// Copies a program with a sole result. `in_place_of` gives the step for each of its variables.
  std::size_t include(const Program& program,
                      const std::function<std::size_t(std::size_t)>& in_place_of = {});

  [[nodiscard]] std::span<const Step> steps() const { return steps_; }
  [[nodiscard]] Program finish(std::size_t result) const { return {steps_, {result}}; }

 private:
  using Key = std::tuple<Operation, std::array<std::size_t, 3>, std::uint64_t, std::uintptr_t>;
  std::vector<Step> steps_;
  std::map<Key, std::size_t> made_;
};

}  // namespace wallflow::internal
