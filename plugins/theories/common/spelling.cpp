#include "spelling.hpp"

#include <algorithm>
#include <string_view>

#include "wallflow/internal/text.hpp"

namespace wallflow::theories {
namespace {

class TermReader {
 public:
  explicit TermReader(std::string_view text) : rest_(text) {}

  Spelling read() {
    Spelling term;
    Bracket loose;
    while (!at_end()) {
      const bool trace = eat("tr(");
      if (trace || eat("(")) {
        Bracket bracket{factors_until(")"), trace};
        bracket.conjugate = eat("†");
        term.brackets.insert(term.brackets.end(), power(), bracket);
      } else if (eat("|")) {
        add_modulus(factors_until("|"), term);
      } else if (!term.imaginary && eat("i ")) {
        term.imaginary = true;
      } else {
        add_factor(loose.factors);
      }
    }
    term.brackets.insert(term.brackets.end(), loose.factors.empty() ? 0 : 1, loose);
    return term;
  }

 private:
  bool at_end() {
    rest_.remove_prefix(std::min(rest_.find_first_not_of(' '), rest_.size()));
    return rest_.empty();
  }

  bool eat(std::string_view word) {
    const bool found = !at_end() && rest_.starts_with(word);
    rest_.remove_prefix(found ? word.size() : 0);
    return found;
  }

  [[noreturn]] void refuse(const std::string& wanted) const {
    if (rest_.starts_with('*')) {
      throw InputError("a * could be a product or a conjugate: write a space, or conj(…)");
    }
    throw InputError("expected " + wanted +
                     (rest_.empty() ? " at the term's end" : " at " + internal::in_quotes(rest_)));
  }

  std::size_t power() {
    if (!eat("^")) {
      return 1;
    }
    for (std::size_t n = 1; n <= 4; ++n) {
      if (eat(std::to_string(n))) {
        return n;
      }
    }
    refuse("a power from 1 to 4");
  }

  void add_factor(std::vector<Factor>& factors) {
    const bool wrapped = eat("bar(") || eat("conj(");
    at_end();
    std::size_t end = std::min({rest_.find_first_of(" ()|^*["), rest_.find("†"), rest_.size()});
    if (end == 0 || (rest_[0] >= '0' && rest_[0] <= '9') || rest_[0] == '-') {
      refuse("a field's name, since numbers go into the coupling,");
    }
    end =
        rest_.substr(end).starts_with('[') ? std::min(rest_.find(']'), rest_.size() - 1) + 1 : end;
    Factor factor{std::string(rest_.substr(0, end))};
    rest_.remove_prefix(end);
    if (wrapped && !eat(")")) {
      refuse("the ) after one field");
    }
    factor.conjugate = wrapped != eat("†");
    factors.insert(factors.end(), power(), factor);
  }

  std::vector<Factor> factors_until(std::string_view closing) {
    std::vector<Factor> factors;
    do {
      if (at_end()) {
        refuse(std::string(closing));
      }
      add_factor(factors);
    } while (!eat(closing));
    return factors;
  }

  /// |H|² is (H† H), and |A B|² is (A B)(A B)†.
  void add_modulus(const std::vector<Factor>& factors, Spelling& term) {
    const std::size_t times = power();
    if (times % 2 == 1) {
      throw InputError("|…| needs the power 2 or 4");
    }
    for (std::size_t n = 0; n < times; n += 2) {
      if (factors.size() == 1) {
        term.brackets.push_back({{{factors[0].name, true}, {factors[0].name, false}}});
      } else {
        term.brackets.insert(term.brackets.end(), {{factors}, {factors, false, true}});
      }
    }
  }

  std::string_view rest_;
};

}  // namespace

Spelling read_term(const std::string& text) { return TermReader(text).read(); }

}  // namespace wallflow::theories
