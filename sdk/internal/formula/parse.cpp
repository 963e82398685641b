// muParser reads the grammar. Its optimiser stays off, so that its output is plain postfix code.
#include "parse.hpp"

#include <muParser.h>

#include <algorithm>
#include <mutex>
#include <numbers>

#include "functions.hpp"
#include "scan.hpp"
#include "wallflow/internal/text.hpp"

namespace wallflow::internal {
namespace {

/// Stands in for muParser's reader of numbers, which follows a locale that any user of it may set.
int read_number(const char* text, int* position, double* value) {
  const std::size_t length = number_length(text);
  const std::optional<double> number = parse_number({text, length});
  if (!number) {
    return 0;
  }
  *value = *number;
  *position += static_cast<int>(length);
  return 1;
}

std::size_t step_for_name(const std::string& name, const Vocabulary& vocabulary,
                          ProgramBuilder& builder) {
  if (const std::optional<Formula> meaning = vocabulary.meaning(name)) {
    return builder.include(meaning->program());
  }
  if (name == "pi" || name == "Pi" || name == "π" || name == "_pi") {
    return builder.constant(std::numbers::pi);
  }
  std::vector<std::string> known = vocabulary.names;
  known.emplace_back("pi");
  const std::string hint = did_you_mean(name, known);
  throw InputError("unknown name " + in_quotes(name) + (hint.empty() ? "." : hint) + " " +
                   vocabulary.advice + " " + listed(known));
}

/// Follows muParser's postfix code with a stack of steps.
class Translator {
 public:
  explicit Translator(ProgramBuilder& builder) : builder_(builder) {}

  void take(const mu::SToken& token) {
    switch (token.Cmd) {
      case mu::cmVAL:
        return push(builder_.constant(token.Val.data2));
      case mu::cmVAR:  // each name's "value" is the number of its step
        return push(static_cast<std::size_t>(*token.Val.ptr));
      case mu::cmADD:
        return combine({Operation::add});
      case mu::cmSUB:
        return combine({Operation::subtract});
      case mu::cmMUL:
        return combine({Operation::multiply});
      case mu::cmDIV:
        return combine({Operation::divide});
      case mu::cmPOW: {
        const std::size_t exponent = pop();
        return push(builder_.power(pop(), exponent));
      }
      case mu::cmLT:
        return order(comparison<std::less<>>);
      case mu::cmGT:
        return order(comparison<std::greater<>>);
      case mu::cmLE:
        return order(comparison<std::less_equal<>>);
      case mu::cmGE:
        return order(comparison<std::greater_equal<>>);
      case mu::cmEQ:
        return order(comparison<std::equal_to<>>);
      case mu::cmNEQ:
        return order(comparison<std::not_equal_to<>>);
      case mu::cmLAND:
        return call(comparison<std::logical_and<>>);
      case mu::cmLOR:
        return call(comparison<std::logical_or<>>);
      case mu::cmIF:  // both branches are worked out, and one is chosen at the end
      case mu::cmELSE:
        return;
      case mu::cmENDIF:
        return combine({Operation::choose});
      case mu::cmFUNC:
        return take_function(token);
      default:
        throw malformed();
    }
  }

  std::size_t result() {
    if (stack_.size() != 1) {
      throw malformed();
    }
    return pop();
  }

 private:
  struct Operand {
    std::size_t step;
    bool compared;
  };

  static InputError malformed() { return InputError("the formula is malformed"); }
  void push(std::size_t step) { stack_.push_back({step, false}); }
  std::size_t pop() {
    if (stack_.empty()) {
      throw malformed();
    }
    const std::size_t step = stack_.back().step;
    stack_.pop_back();
    return step;
  }

  void combine(Step step) {
    for (std::size_t k = step.input_count(); k-- > 0;) {
      step.inputs[k] = pop();
    }
    push(builder_.add(step));
  }

  void call(const Function& function) {
    combine({.operation = Operation::call, .function = &function});
  }

  /// Mathematica and Python read a < b < c as two conditions, and muParser as (a < b) < c.
  void order(const Function& test) {
    if (stack_.size() > 1 && stack_[stack_.size() - 2].compared) {
      throw InputError("comparisons cannot be chained: write a < b && b < c");
    }
    call(test);
    stack_.back().compared = true;
  }

  void take_function(const mu::SToken& token) {
    const auto* function = static_cast<const Function*>(token.Fun.cb._pUserData);
    if (function == nullptr) {  // a sign, which muParser treats as a function
      push(builder_.constant(token.Fun.cb.call_fun<1>(1.0)));
      return combine({Operation::multiply});
    }
    const int count = std::abs(token.Fun.argc);
    const int wanted = function->unary != nullptr ? 1 : 2;
    const bool takes_more =
        function->name == std::string_view("min") || function->name == std::string_view("max");
    if (count < wanted || (count > wanted && !takes_more)) {
      throw InputError(in_quotes(function->name) + " takes " +
                       (wanted == 1 ? "one argument" : "two arguments") + ", not " +
                       std::to_string(count));
    }
    for (int i = wanted; i <= count; ++i) {
      call(*function);
    }
  }

  ProgramBuilder& builder_;
  std::vector<Operand> stack_;
};

void set_up(mu::Parser& parser, const Scanned& scanned, std::map<std::string, double>& steps) {
  std::string name_parts;
  for (int c = 1; c < 256; ++c) {
    name_parts.append(is_name_part(static_cast<char>(c)) ? 1 : 0, static_cast<char>(c));
  }
  parser.DefineNameChars(name_parts.c_str());
  parser.EnableOptimizer(false);
  parser.ClearFun();
  parser.ClearConst();
  parser.AddValIdent(read_number);
  for (const auto& [name, function] : scanned.functions) {
    const mu::multfun_userdata_type never_read = [](void*, const double*, int) { return 0.0; };
    parser.DefineFunUserData(name, never_read, const_cast<Function*>(function), false);
  }
  for (auto& [name, step] : steps) {
    parser.DefineVar(name, &step);
  }
}

}  // namespace

Program parse_formula(const std::string& text, const Vocabulary& vocabulary) {
  if (text.size() > Formula::max_length) {
    throw InputError("the formula is longer than the limit of " +
                     std::to_string(Formula::max_length) + " characters");
  }
  const Scanned scanned = scan(text);
  if (scanned.text.empty()) {
    throw InputError("the formula is empty");
  }
  ProgramBuilder builder;
  std::map<std::string, double> steps;
  for (const std::string& name : scanned.names) {
    steps[name] = static_cast<double>(step_for_name(name, vocabulary, builder));
  }

  const std::scoped_lock lock(parser_mutex());
  try {
    mu::Parser parser;
    set_up(parser, scanned, steps);
    parser.SetExpr(scanned.text);
    parser.Eval();  // muParser compiles on the first evaluation
    Translator translator(builder);
    for (const auto* token = parser.GetByteCode().GetBase(); token->Cmd != mu::cmEND; ++token) {
      translator.take(*token);
    }
    return builder.finish(translator.result());
  } catch (const mu::ParserError& error) {
    const auto position = static_cast<std::size_t>(error.GetPos());
    if (error.GetCode() == mu::ecUNEXPECTED_EOF) {
      throw InputError("the formula ends too soon");
    }
    if (position < scanned.text.size()) {
      // muParser's position is at or just past the token that it could not place.
      std::size_t from = position - std::min<std::size_t>(position, 8);
      while (from > 0 && is_name_part(scanned.text[from - 1])) {
        --from;
      }
      throw InputError("the formula cannot be read near " + in_quotes(scanned.text.substr(from)));
    }
    throw InputError("the formula cannot be read: " + error.GetMsg());
  }
}

}  // namespace wallflow::internal
