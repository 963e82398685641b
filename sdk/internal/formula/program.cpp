#include "program.hpp"

#include <algorithm>
#include <bit>
#include <cmath>
#include <optional>

#include "functions.hpp"

namespace wallflow::internal {
namespace {

constexpr std::size_t block = 128;

double perform(const Step& step, double a, double b, double c) {
  switch (step.operation) {
    case Operation::add:
      return a + b;
    case Operation::subtract:
      return a - b;
    case Operation::multiply:
      return a * b;
    case Operation::divide:
      return a / b;
    case Operation::call:
      return step.function->unary != nullptr ? step.function->unary(a)
                                             : step.function->binary(a, b);
    case Operation::choose:
      return std::isnan(a) ? a : a != 0 ? b : c;
    default:
      return step.value;
  }
}

// Both clones round alike, since no step can fuse a product with a sum.
#if defined(__x86_64__) && !defined(__clang__)
__attribute__((target_clones("avx2", "default")))
#endif
void perform_block(const Step& step, const double* a, const double* b, const double* c, double* __restrict out,
                   std::size_t count) {
  switch (step.operation) {
    case Operation::add:
      std::transform(a, a + count, b, out, std::plus());
      break;
    case Operation::subtract:
      std::transform(a, a + count, b, out, std::minus());
      break;
    case Operation::multiply:
      std::transform(a, a + count, b, out, std::multiplies());
      break;
    case Operation::divide:
      std::transform(a, a + count, b, out, std::divides());
      break;
    default:
      for (std::size_t i = 0; i < count; ++i) {
        out[i] = perform(step, a[i], b[i], c[i]);
      }
  }
}

/// Working space that outlives the call, since allocating it would cost more than most formulas.
std::vector<double>& scratch(std::size_t size) {
  thread_local std::vector<double> values;
  values.resize(std::max(size, values.size()));
  return values;
}

}  // namespace

std::size_t Step::input_count() const {
  switch (operation) {
    case Operation::constant:
    case Operation::variable:
      return 0;
    case Operation::call:
      return function->unary != nullptr ? 1 : 2;
    case Operation::choose:
      return 3;
    default:
      return 2;
  }
}

Program::Program(std::span<const Step> steps, std::vector<std::size_t> results)
    : results_(std::move(results)) {
  std::vector<bool> needed(steps.size());
  for (const std::size_t result : results_) {
    needed[result] = true;
  }
  for (std::size_t i = steps.size(); i-- > 0;) {
    for (std::size_t k = 0; needed[i] && k < steps[i].input_count(); ++k) {
      needed[steps[i].inputs[k]] = true;
    }
  }
  std::vector<std::size_t> renumbered(steps.size());
  const auto keep = [&](const auto& is_next) {
    for (std::size_t i = 0; i < steps.size(); ++i) {
      if (needed[i] && is_next(steps[i])) {
        renumbered[i] = steps_.size();
        Step& step = steps_.emplace_back(steps[i]);
        for (std::size_t k = 0; k < step.input_count(); ++k) {
          step.inputs[k] = renumbered[step.inputs[k]];
        }
      }
    }
    return steps_.size();
  };
  constants_ = keep([](const Step& step) { return step.operation == Operation::constant; });
  inputs_ = keep([](const Step& step) { return step.operation == Operation::variable; });
  keep([](const Step& step) { return step.input_count() > 0; });
  for (std::size_t& result : results_) {
    result = renumbered[result];
  }
  assign_slots();
}

// A slot is used again after its value's last reader, so that all stay in the processor's cache.
void Program::assign_slots() {
  std::vector<std::size_t> last_reader(steps_.size());
  for (std::size_t i = 0; i < steps_.size(); ++i) {
    for (std::size_t k = 0; k < steps_[i].input_count(); ++k) {
      last_reader[steps_[i].inputs[k]] = i;
    }
  }
  std::vector<std::size_t> free;
  for (std::size_t i = 0; i < steps_.size(); ++i) {
    if (free.empty() || steps_[i].input_count() == 0) {
      free.push_back(slot_count_++);
    }
    slots_.push_back(free.back());
    free.pop_back();
    for (std::size_t k = 0; k < steps_[i].input_count(); ++k) {
      const std::size_t input = steps_[i].inputs[k];
      if (last_reader[input] == i && steps_[input].input_count() > 0) {
        free.push_back(slots_[input]);
        last_reader[input] = 0;
      }
    }
  }
}

void Program::run(std::span<const double> variables, std::span<double> results) const {
  const std::span<const Step> steps = steps_;
  double* const values = scratch(steps.size()).data();
  for (std::size_t i = 0; i < constants_; ++i) {
    values[i] = steps[i].value;
  }
  for (std::size_t i = constants_; i < inputs_; ++i) {
    values[i] = variables[steps[i].inputs[0]];
  }
  for (std::size_t i = inputs_; i < steps.size(); ++i) {
    const Step& step = steps[i];
    const double a = values[step.inputs[0]];
    const double b = values[step.inputs[1]];
    // Nearly all steps are one of these two, and a call would cost more than they do.
    values[i] = step.operation == Operation::multiply ? a * b
                : step.operation == Operation::add    ? a + b
                                                      : perform(step, a, b, values[step.inputs[2]]);
  }
  bool undefined = false;
  for (std::size_t k = 0; k < results_.size(); ++k) {
    results[k] = values[results_[k]];
    undefined = undefined || std::isnan(results[k]);
  }
  if (undefined) {
    take_limits(variables, results);
  }
}

// x² ln x is 0 × ∞ at zero, and tends to 0. So each infinite logarithm is replaced by a huge
// number, in two ways. A result that is the same for both does not depend on how they diverge.
void Program::take_limits(std::span<const double> variables, std::span<double> results) const {
  std::vector<double> one(steps_.size());
  std::vector<double> other(steps_.size());
  for (std::size_t i = 0; i < steps_.size(); ++i) {
    const Step& step = steps_[i];
    const auto [a, b, c] = step.inputs;
    if (step.operation == Operation::variable) {
      one[i] = other[i] = variables[a];
      continue;
    }
    one[i] = perform(step, one[a], one[b], one[c]);
    other[i] = perform(step, other[a], other[b], other[c]);
    if (step.operation == Operation::call && step.function->is_logarithm && std::isinf(one[i])) {
      one[i] = std::copysign(1e30, one[i]);
      other[i] = one[i] * std::sqrt(static_cast<double>(i) + 2);
    }
  }
  for (std::size_t k = 0; k < results_.size(); ++k) {
    if (std::isnan(results[k]) && one[results_[k]] == other[results_[k]]) {
      results[k] = one[results_[k]];
    }
  }
}

void Program::run_many(std::span<const std::span<const double>> variables,
                       std::span<double> results) const {
  double* const slots = scratch(slot_count_ * block).data();
  for (std::size_t first = 0; first < results.size(); first += block) {
    const std::size_t count = std::min(block, results.size() - first);
    const auto values = [&](std::size_t i) -> const double* {
      return steps_[i].operation == Operation::variable ? &variables[steps_[i].inputs[0]][first]
                                                        : slots + slots_[i] * block;
    };
    for (std::size_t i = 0; i < steps_.size(); ++i) {
      const Step& step = steps_[i];
      double* const out = slots + slots_[i] * block;
      if (step.operation == Operation::constant) {
        std::fill_n(out, first == 0 ? count : 0, step.value);
      } else if (step.operation != Operation::variable) {
        const auto [a, b, c] = step.inputs;
        perform_block(step, values(a), values(b), values(c), out, count);
      }
    }
    std::copy_n(values(steps_.size() - 1), count, &results[first]);
  }
  double sum = 0;  // far quicker than a look at each
#pragma omp simd reduction(+ : sum)
  for (std::size_t i = 0; i < results.size(); ++i) {
    sum += results[i];
  }
  for (std::size_t i = 0; std::isnan(sum) && i < results.size(); ++i) {
    if (std::isnan(results[i])) {
      std::vector<double> point(variables.size());
      std::ranges::transform(variables, point.begin(), [i](auto values) { return values[i]; });
      take_limits(point, results.subspan(i, 1));
    }
  }
}

std::size_t ProgramBuilder::add(Step step) {
  std::array<double, 3> values{};
  bool all_constant = step.input_count() > 0;
  for (std::size_t k = 0; k < step.input_count(); ++k) {
    all_constant = all_constant && steps_[step.inputs[k]].operation == Operation::constant;
    values[k] = steps_[step.inputs[k]].value;
  }
  if (all_constant) {
    const double value = perform(step, values[0], values[1], values[2]);
    // An infinite logarithm stays a step, so that `take_limits` finds it.
    if (step.operation != Operation::call || !step.function->is_logarithm || !std::isinf(value)) {
      step = {.value = value};
    }
  }
  const bool commutes = step.operation == Operation::add || step.operation == Operation::multiply;
  if (commutes && step.inputs[0] > step.inputs[1]) {
    std::swap(step.inputs[0], step.inputs[1]);
  }
  const Key key{step.operation, step.inputs, std::bit_cast<std::uint64_t>(step.value),
                reinterpret_cast<std::uintptr_t>(step.function)};
  const auto [found, is_new] = made_.emplace(key, steps_.size());
  if (is_new) {
    steps_.push_back(step);
  }
  return found->second;
}

std::size_t ProgramBuilder::include(const Program& program,
                                    const std::function<std::size_t(std::size_t)>& in_place_of) {
  std::vector<std::size_t> copies;
  for (Step step : program.steps()) {
    for (std::size_t k = 0; k < step.input_count(); ++k) {
      step.inputs[k] = copies[step.inputs[k]];
    }
    const bool replaced = step.operation == Operation::variable && in_place_of;
    copies.push_back(replaced ? in_place_of(step.inputs[0]) : add(step));
  }
  return copies.back();
}

std::size_t ProgramBuilder::power(std::size_t base, std::size_t exponent) {
  const double n = steps_[exponent].value;
  if (steps_[exponent].operation != Operation::constant || n != std::round(n) || n == 0 ||
      std::abs(n) > 16) {
    return add({Operation::call, {base, exponent}, 0, &general_power});
  }
  // Small whole powers, by squaring, are many times faster than pow.
  std::optional<std::size_t> product;
  for (auto bits = static_cast<unsigned>(std::abs(n)); bits > 0; bits /= 2) {
    if (bits % 2 == 1) {
      product = product ? add({Operation::multiply, {*product, base}}) : base;
    }
    base = add({Operation::multiply, {base, base}});
  }
  const std::size_t whole = product.value_or(base);
  return n > 0 ? whole : add({Operation::divide, {constant(1), whole}});
}

}  // namespace wallflow::internal
