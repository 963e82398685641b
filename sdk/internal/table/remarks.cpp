// The units that a title or a comment gives. A remark is prose, so only a few forms count.
#include <algorithm>
#include <utility>

#include "units.hpp"

namespace wallflow::internal {
namespace {

struct Word {
  std::string text;
  bool announced = false;  ///< it is in brackets, or follows "in", "units" or a colon
  bool as_unit = false;    ///< it follows "units" or "units of"
  bool squared = false;    ///< it is alone in square brackets
  bool closed = false;     ///< its phrase ends with it, unlike the T of "phi (T = 100 GeV)"
};

/// Without the words that only link others.
std::vector<Word> words_of(std::string_view remark) {
  constexpr std::size_t longest = 2000;
  std::string text(remark.substr(0, longest));
  for (const auto& [from, to] :
       {std::pair{"inverse ", "1/"}, {" /", "/"}, {"/ ", "/"}, {"^(-1)", "^-1"}}) {
    text = replace_all(text, from, to);
  }
  std::vector<Word> words;
  Word next;
  for (std::size_t at = 0; at < text.size(); ++at) {
    const std::size_t end = std::min(text.find_first_of(" \t,;:=()[]\"'", at), text.size());
    const char mark = end < text.size() ? text[end] : ' ';
    const std::string_view rest = trimmed(std::string_view(text).substr(end));
    next.closed = rest.empty() || rest.find_first_of(",;)]") == 0 || rest.starts_with("and ") ||
                  (end > at && text[end - 1] == '.');
    next.squared = at > 0 && text[at - 1] == '[' && mark == ']' &&
                   !parse_number(text.substr(at, end - at)) && (at < 2 || text[at - 2] != '\\');
    next.text = text.substr(at, end - at);
    next.text.resize(next.text.find_last_not_of('.') + 1);
    const std::string lower = lower_case(next.text);
    if (among(lower, {"in", "unit", "units"})) {
      next.announced = true;
      next.as_unit = next.as_unit || lower != "in";
    } else if (!among(lower, {"", "of", "the", "is", "are", "and", "both", "given", "measured"})) {
      words.push_back(std::exchange(next, {}));
    }
    at = end;
    // The arguments in V(phi,T) are neither columns nor a unit.
    const std::size_t close = mark == '(' && !lower.empty() ? text.find(')', at) : at;
    if (close != at && close != std::string::npos &&
        !surely_unit(text.substr(at + 1, close - at - 1))) {
      at = close;
    } else if (mark == '[' || mark == '(' || mark == ':') {
      next.announced = true;
    } else if (mark == '=' && !next.as_unit) {
      words.push_back({"="});
    }
  }
  return words;
}

bool is_prose(const Word& word) { return !maybe_unit(word.text); }

class Remark {
 public:
  Remark(std::string_view text, std::span<const Table::Heading> columns)
      : text_(text), columns_(columns), words_(words_of(text)) {}

  /// "1/GeV GeV". Empty if it is no such list.
  [[nodiscard]] std::vector<std::string> as_list() const {
    const auto names_column = [&](const Word& word) { return column(word.text).has_value(); };
    std::vector<std::string> units(words_.size());
    std::ranges::transform(words_, units.begin(), &Word::text);
    // "lengths in 1/GeV" is a sentence, whatever its count of words.
    const bool sentence = std::ranges::any_of(words_, is_prose) &&
                          (std::ranges::any_of(words_, names_column) ||
                           lower_case(text_).find(" in ") != std::string::npos);
    const bool declared =
        !words_.empty() && (words_.front().as_unit || std::ranges::all_of(words_, &Word::squared));
    const bool list = units.size() == columns_.size() && !sentence &&
                      (declared || are_units(units)) && !std::ranges::all_of(words_, names_column);
    return list ? units : std::vector<std::string>{};
  }

  /// "z [1/GeV]", "phi and T in TeV" and "phi/TeV".
  [[nodiscard]] std::vector<std::string> by_name() const {
    std::vector<std::string> units(columns_.size());
    const bool second_header = std::ranges::all_of(words_, [&](const Word& word) {
      return column(split_heading(word.text).quantity).has_value();
    });
    std::vector<std::size_t> named;
    for (const Word& word : words_) {
      const Table::Heading split = split_heading(word.text);
      if (!named.empty() && is_unit(word)) {
        for (const std::size_t index : std::exchange(named, {})) {
          units[index] = word.text;
        }
      } else if (const auto index = column(word.text)) {
        named.push_back(*index);
      } else {
        named.clear();
        if (const auto own = column(split.quantity);
            own && (surely_unit(split.unit) || (second_header && maybe_unit(split.unit)))) {
          units[*own] = split.unit;
        }
      }
    }
    return units;
  }

  /// An unusual unit that it names for something: "all in TeV", but not "a mass of 2 TeV".
  [[nodiscard]] std::string unusual_unit() const {
    const bool only_units = std::ranges::none_of(words_, is_prose);
    for (std::size_t i = 0; i < words_.size(); ++i) {
      const Word& word = words_[i];
      const std::string plain = plain_unit(word.text);
      const bool of_a_number = i > 0 && parse_number(words_[i - 1].text);
      const bool named = surely_unit(word.text)
                             ? word.announced || only_units || plain.ends_with("-1")
                             : word.as_unit && word.closed && maybe_unit(word.text);
      if (named && !of_a_number && !among(plain, {"gev", "gev2", "gev4", "t-1", "1"})) {
        return word.text;
      }
    }
    return "";
  }

 private:
  /// Of a word that follows a column's name. Beside a known unit, an unknown one counts too.
  [[nodiscard]] bool is_unit(const Word& word) const {
    const bool likely = maybe_unit(word.text) || word.squared ||
                        (words_.size() == 2 * columns_.size() &&
                         std::ranges::any_of(words_, surely_unit, &Word::text));
    return surely_unit(word.text) || word.as_unit ||
           (word.announced && word.closed && likely && plain_unit(word.text) != "1");
  }

  [[nodiscard]] std::optional<std::size_t> column(const std::string& name) const {
    const auto found = std::ranges::find(columns_, lower_case(name), [](const Table::Heading& one) {
      return lower_case(one.quantity);
    });
    return found == columns_.end() ? std::nullopt
                                   : std::optional<std::size_t>(found - columns_.begin());
  }

  std::string_view text_;
  std::span<const Table::Heading> columns_;
  std::vector<Word> words_;
};

}  // namespace

RemarkUnits units_in_remark(std::string_view text, std::span<const Table::Heading> columns) {
  const Remark remark(text, columns);
  if (std::vector<std::string> list = remark.as_list(); !list.empty()) {
    return {.of_column = std::move(list), .listed = true};
  }
  return {.of_column = remark.by_name(), .unusual = remark.unusual_unit()};
}

}  // namespace wallflow::internal
