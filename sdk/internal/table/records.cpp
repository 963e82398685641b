#include "records.hpp"

#include <algorithm>

namespace wallflow::internal {
namespace {

constexpr std::size_t npos = std::string_view::npos;

/// Of NumPy and gnuplot, MATLAB, Fortran and C. Zero if the line is no comment.
std::size_t comment_mark_length(std::string_view line) {
  // A spreadsheet's #N/A, #DIV/0! or #NAME? in the first column is a bad cell, not a remark.
  const std::string_view word = line.substr(0, line.find_first_of(" \t,;"));
  const bool capitals =
      word.find_first_not_of("ABCDEFGHIJKLMNOPQRSTUVWXYZ/0", 1) + 1 == word.size();
  if (word == "#N/A" || word == "#NV" ||
      (word.size() > 3 && word.front() == '#' && capitals &&
       (word.back() == '!' || word.back() == '?'))) {
    return 0;
  }
  return line.starts_with("//") ? 2 : std::min(line.find_first_not_of("#%!"), line.size());
}

/// Takes a cell in quotes, where two quotes stand for one. Nothing if they are never closed.
std::optional<std::string> take_quoted(std::string_view& text) {
  const char quote = text.front();
  std::string cell;
  for (std::size_t from = 1;;) {
    const std::size_t to = text.find(quote, from);
    if (to == npos) {
      return {};
    }
    cell += text.substr(from, to - from);
    if (!text.substr(to + 1).starts_with(quote)) {
      text.remove_prefix(to + 1);
      return std::string(trimmed(cell));
    }
    cell += quote;
    from = to + 2;
  }
}

class Cutter {
 public:
  Cutter(std::string_view& text, char separator) : text_(text), separator_(separator) {}

  /// Nothing if a double quote is out of place.
  std::optional<std::string> cell() {
    skip_padding();
    if (text_.starts_with('"')) {
      const std::optional<std::string> inside = take_quoted(text_);
      return at_cell_end() ? inside : std::nullopt;
    }
    const std::size_t end =
        std::ranges::find_if(text_, [&](char c) { return ends_cell(c); }) - text_.begin();
    std::string_view bare = text_.substr(0, end);
    // A # starts a comment after a number, but is part of other text, such as "run #3".
    const std::size_t hash = bare.find('#');
    if (hash != npos && parse_with_either_mark(bare.substr(0, hash))) {
      bare = bare.substr(0, hash);
    }
    text_.remove_prefix(bare.size());
    bare = trimmed(bare);
    const bool single_quotes = bare.size() > 1 && bare.front() == '\'' && bare.back() == '\'';
    return std::string(single_quotes ? bare.substr(1, bare.size() - 2) : bare);
  }

  /// Moves on to the next cell, or returns false if the line has no more.
  bool advance() {
    skip_padding();
    if (text_.empty() || text_.front() == '\n' || text_.front() == '#') {
      return false;
    }
    text_.remove_prefix(separator_ == blanks ? 0 : 1);
    return true;
  }

 private:
  [[nodiscard]] bool ends_cell(char c) const {
    return c == '\n' || c == separator_ || (separator_ == blanks && c == '\t');
  }

  void skip_padding() {
    const std::size_t first = text_.find_first_not_of(separator_ == '\t' ? " " : " \t");
    text_.remove_prefix(std::min(first, text_.size()));
  }

  bool at_cell_end() {
    if (separator_ != blanks) {
      skip_padding();
    }
    return text_.empty() || ends_cell(text_.front()) || text_.front() == '#';
  }

  std::string_view& text_;
  char separator_;
};

void read_cells(std::string_view& text, char separator, Record& record) {
  const std::string_view start = text;
  Cutter cutter(text, separator);
  do {
    std::optional<std::string> cell = cutter.cell();
    if (!cell) {
      record.fault = "a quote is not closed, or text follows the closing one";
      text = start;
      return;
    }
    if (record.cells.size() < Table::max_columns) {
      record.cells.push_back(std::move(*cell));
    } else if (!cell->empty()) {
      record.fault = "more than the limit of " + std::to_string(Table::max_columns) + " columns";
      return;
    }
  } while (cutter.advance());
}

}  // namespace

std::size_t Record::filled() const {
  std::size_t count = cells.size();
  while (count > 0 && cells[count - 1].empty()) {
    --count;
  }
  return count;
}

Record cut_line(std::string_view text, char separator, std::size_t line) {
  Record record{.line = line, .text = text};
  read_cells(text, separator, record);
  return record;
}

bool RecordReader::next(Record& record) {
  while (!rest_.empty()) {
    record.cells.clear();
    record.fault.clear();
    record.line = line_;
    const std::string_view start = rest_;
    record.text = rest_.substr(0, rest_.find('\n'));
    std::string_view line = trimmed(record.text);
    const std::size_t mark = comment_mark_length(line);
    record.comment = mark > 0;
    if (record.comment) {
      line = trimmed(line.substr(mark));
      read_cells(line, separator_, record);
    } else if (!line.empty()) {
      read_cells(rest_, separator_, record);
    }
    const std::size_t end = rest_.find('\n');
    rest_.remove_prefix(end == npos ? rest_.size() : end + 1);
    line_ += std::ranges::count(start.substr(0, start.size() - rest_.size()), '\n');
    if (record.filled() > 0 || !record.fault.empty()) {
      return true;
    }
  }
  record.cells.clear();
  return false;
}

std::optional<double> parse_with_either_mark(std::string_view cell) {
  const std::size_t comma = cell.find(',');
  if (comma == npos) {
    return parse_number(cell);
  }
  std::string pointed(cell);
  pointed[comma] = '.';
  return parse_number(pointed);
}

std::optional<double> parse_fraction(std::string_view cell) {
  const std::size_t slash = cell.find('/');
  if (slash == npos || cell.find_first_not_of("+-−0123456789/") != npos) {
    return {};
  }
  const std::optional<double> above = parse_number(cell.substr(0, slash));
  const double below = parse_number(cell.substr(slash + 1)).value_or(0);
  return above && below > 0 ? std::optional(*above / below) : std::nullopt;
}

}  // namespace wallflow::internal
