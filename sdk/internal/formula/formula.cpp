#include "wallflow/internal/formula.hpp"

#include <algorithm>

#include "parse.hpp"

namespace wallflow::internal {
namespace {

Formula single(const Step& step) { return Formula(Program({&step, 1}, {0})); }

Formula combined(Operation operation, const Formula& a, const Formula& b) {
  ProgramBuilder builder;
  const std::size_t left = builder.include(a.program());
  return Formula(builder.finish(builder.add({operation, {left, builder.include(b.program())}})));
}

Vocabulary of_variables(std::span<const std::string> variables) {
  return {[variables](const std::string& name) {
            const auto found = std::ranges::find(variables, name);
            return found != variables.end()
                       ? std::optional(Formula::variable(found - variables.begin()))
                       : std::nullopt;
          },
          {variables.begin(), variables.end()}};
}

}  // namespace

Formula::Formula(Program program) : program_(std::make_shared<Program>(std::move(program))) {}

Formula::Formula(double constant) : Formula(single({.value = constant})) {}

Formula Formula::variable(std::size_t number) { return single({Operation::variable, {number}}); }

Formula::Formula(const std::string& text, const Vocabulary& vocabulary)
    : Formula(parse_formula(text, vocabulary)) {}

Formula::Formula(const std::string& text, std::span<const std::string> variables)
    : Formula(text, of_variables(variables)) {}

Formula Formula::sum(std::span<const Term> terms) {
  ProgramBuilder builder;
  std::map<std::size_t, double> weights;  // terms that prove to be the same are merged
  for (const Term& term : terms) {
    const auto renumbered = [&](std::size_t own) { return builder.variable(term.variables[own]); };
    weights[builder.include(term.formula->program(), renumbered)] += term.weight;
  }
  std::optional<std::size_t> total;
  for (const auto& [step, weight] : weights) {
    const std::size_t part = builder.add({Operation::multiply, {builder.constant(weight), step}});
    total = total ? builder.add({Operation::add, {*total, part}}) : part;
  }
  return total ? Formula(builder.finish(*total)) : Formula();
}

Formula Formula::operator+(const Formula& other) const {
  return combined(Operation::add, *this, other);
}

Formula Formula::operator*(const Formula& other) const {
  return combined(Operation::multiply, *this, other);
}

std::optional<double> Formula::constant() const {
  const bool varies = std::ranges::any_of(
      program_->steps(), [](const Step& step) { return step.operation == Operation::variable; });
  return varies ? std::nullopt : std::optional((*this)({}));
}

bool Formula::reads(std::size_t variable) const {
  return std::ranges::any_of(program_->steps(), [&](const Step& step) {
    return step.operation == Operation::variable && step.inputs[0] == variable;
  });
}

double Formula::operator()(std::span<const double> variables) const {
  double result = 0;
  program_->run(variables, {&result, 1});
  return result;
}

void Formula::operator()(std::span<const std::span<const double>> variables,
                         std::span<double> results) const {
  program_->run_many(variables, results);
}

FormulaList::FormulaList(std::span<const Formula> formulas) {
  ProgramBuilder builder;
  std::vector<std::size_t> results;
  for (const Formula& formula : formulas) {
    results.push_back(builder.include(formula.program()));
  }
  program_ = std::make_shared<Program>(builder.steps(), std::move(results));
}

void FormulaList::operator()(std::span<const double> variables, std::span<double> results) const {
  program_->run(variables, results);
}

}  // namespace wallflow::internal
