#include "wallflow/internal/formula.hpp"

#include "parse.hpp"

namespace wallflow::internal {

Formula::Formula() {
  ProgramBuilder builder;
  program_ = std::make_shared<Program>(builder.finish(builder.constant(0)));
}

Formula::Formula(const std::string& text, std::span<const std::string> variables,
                 const Constants& constants)
    : program_(std::make_shared<Program>(parse_formula(text, variables, constants))) {}

Formula Formula::sum(std::span<const Term> terms) {
  ProgramBuilder builder;
  std::map<std::size_t, double> weights;  // terms that prove to be the same are merged
  for (const Term& term : terms) {
    std::vector<std::size_t> copies;
    for (Step step : term.formula->program_->steps()) {
      if (step.operation == Operation::variable) {
        step.inputs[0] = term.variables[step.inputs[0]];
      }
      for (std::size_t k = 0; k < step.input_count(); ++k) {
        step.inputs[k] = copies[step.inputs[k]];
      }
      copies.push_back(builder.add(step));
    }
    weights[copies.back()] += term.weight;
  }
  std::optional<std::size_t> total;
  for (const auto& [step, weight] : weights) {
    const std::size_t part = builder.add({Operation::multiply, {builder.constant(weight), step}});
    total = total ? builder.add({Operation::add, {*total, part}}) : part;
  }
  Formula formula;
  if (total) {
    formula.program_ = std::make_shared<Program>(builder.finish(*total));
  }
  return formula;
}

double Formula::operator()(std::span<const double> variables) const {
  return program_->run(variables);
}

void Formula::operator()(std::span<const std::span<const double>> variables,
                         std::span<double> results) const {
  program_->run(variables, results);
}

}  // namespace wallflow::internal
