// A formula's exact derivative, by the chain rule from its first step to its last.
#include "program.hpp"
#include "wallflow/internal/formula.hpp"

namespace wallflow::internal {
namespace {

/// Builds steps from those of a formula, and gathers their constant factors, which saves most
/// steps.
class Algebra {
 public:
  explicit Algebra(const Formula& formula)
      : result(builder.include(formula.program())),
        steps(builder.steps().begin(), builder.steps().end()) {}

  std::size_t plus(std::size_t a, std::size_t b) {
    const Scaled x = split(a);
    const Scaled y = split(b);
    if (x.rest == y.rest) {
      return joined({x.factor + y.factor, x.rest});
    }
    return is(a, 0) ? b : is(b, 0) ? a : builder.add({Operation::add, {a, b}});
  }
  std::size_t minus(std::size_t a, std::size_t b) {
    return plus(a, times(builder.constant(-1), b));
  }
  std::size_t times(std::size_t a, std::size_t b) {
    const Scaled x = split(a);
    const Scaled y = split(b);
    return joined({x.factor * y.factor,
                   is(x.rest, 1)   ? y.rest
                   : is(y.rest, 1) ? x.rest
                                   : builder.add({Operation::multiply, {x.rest, y.rest}})});
  }
  std::size_t over(std::size_t a, std::size_t b) {
    const Scaled x = split(a);
    const Scaled y = split(b);
    return joined({x.factor / y.factor,
                   is(y.rest, 1) ? x.rest : builder.add({Operation::divide, {x.rest, y.rest}})});
  }
  std::size_t choose(std::size_t condition, std::size_t a, std::size_t b) {
    return a == b ? a : builder.add({Operation::choose, {condition, a, b}});
  }
  /// The change of a function's value, from that of its argument k.
  std::size_t chained(const Step& call, std::size_t k, std::size_t change) {
    const char* slope = call.function->slopes[k];
    if (slope == nullptr || is(change, 0)) {
      return builder.constant(0);
    }
    const Formula formula(slope, std::array<std::string, 2>{"x", "y"});
    return times(builder.include(formula.program(), [&](std::size_t i) { return call.inputs[i]; }),
                 change);
  }
  [[nodiscard]] bool is(std::size_t step, double value) const {
    return builder.steps()[step].operation == Operation::constant &&
           builder.steps()[step].value == value;
  }

  ProgramBuilder builder;
  std::size_t result;
  std::vector<Step> steps;  ///< the formula's own

 private:
  /// A number times a step, which may be the constant 1.
  struct Scaled {
    double factor;
    std::size_t rest;
  };

  Scaled split(std::size_t number) {
    const Step step = builder.steps()[number];
    if (step.operation == Operation::constant) {
      return {step.value, builder.constant(1)};
    }
    for (std::size_t k = 0; step.operation == Operation::multiply && k < 2; ++k) {
      if (const Step& input = builder.steps()[step.inputs[k]];
          input.operation == Operation::constant) {
        return {input.value, step.inputs[1 - k]};
      }
    }
    return {1, number};
  }
  std::size_t joined(const Scaled& term) {
    return term.factor == 0 ? builder.constant(0)
           : term.factor == 1
               ? term.rest
               : builder.add({Operation::multiply, {builder.constant(term.factor), term.rest}});
  }
};

}  // namespace

Formula Formula::derivative(std::size_t variable) const {
  Algebra f(*this);
  std::vector<std::size_t> d;  // for each step, that of its derivative
  for (const Step& step : f.steps) {
    const auto [a, b, c] = step.inputs;
    switch (step.operation) {
      case Operation::constant:
      case Operation::variable:
        d.push_back(
            f.builder.constant(step.operation == Operation::variable && a == variable ? 1 : 0));
        break;
      case Operation::add:
        d.push_back(f.plus(d[a], d[b]));
        break;
      case Operation::subtract:
        d.push_back(f.minus(d[a], d[b]));
        break;
      case Operation::multiply: {
        const std::size_t first = f.times(d[a], b);
        d.push_back(f.plus(first, f.times(a, d[b])));
        break;
      }
      case Operation::divide:
        d.push_back(f.over(f.minus(d[a], f.times(d.size(), d[b])), b));
        break;
      case Operation::call: {
        const std::size_t first = f.chained(step, 0, d[a]);
        d.push_back(f.plus(first, f.chained(step, 1, d[b])));
        break;
      }
      case Operation::choose:
        d.push_back(f.choose(a, d[b], d[c]));
    }
  }
  return Formula(f.builder.finish(d[f.result]));
}

std::optional<Formula> Formula::divided_by(std::size_t variable) const {
  Algebra f(*this);
  std::vector<std::optional<std::size_t>> quotients;
  for (const Step& step : f.steps) {
    const auto [a, b, c] = step.inputs;
    const auto quotient = [&](std::size_t k) {
      return k < step.input_count() ? quotients[step.inputs[k]] : std::nullopt;
    };
    const auto [qa, qb, qc] = std::array{quotient(0), quotient(1), quotient(2)};
    std::optional<std::size_t> own;
    if (f.is(quotients.size(), 0)) {
      own = quotients.size();
    } else if (step.operation == Operation::variable && a == variable) {
      own = f.builder.constant(1);
    } else if (step.operation == Operation::add && qa && qb) {
      own = f.plus(*qa, *qb);
    } else if (step.operation == Operation::subtract && qa && qb) {
      own = f.minus(*qa, *qb);
    } else if (step.operation == Operation::multiply && qa) {
      own = f.times(*qa, b);
    } else if (step.operation == Operation::multiply && qb) {
      own = f.times(a, *qb);
    } else if (step.operation == Operation::divide && qa) {
      own = f.over(*qa, b);
    } else if (step.operation == Operation::choose && qb && qc) {
      own = f.choose(a, *qb, *qc);
    }
    quotients.push_back(own);
  }
  const std::optional<std::size_t> whole = quotients[f.result];
  return whole ? std::optional(Formula(f.builder.finish(*whole))) : std::nullopt;
}

}  // namespace wallflow::internal
