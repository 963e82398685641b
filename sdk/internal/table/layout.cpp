// Tries each separator and each early line as the header, and keeps what best explains the rows.
#include <algorithm>
#include <tuple>

#include "records.hpp"
#include "units.hpp"

namespace wallflow::internal {
namespace {

/// The header is looked for in this much of the file.
constexpr std::size_t sample_records = 2000;
constexpr std::size_t sample_bytes = megabyte;

struct Line {
  Record record;
  std::size_t filled = 0;
  std::size_t numbers = 0;
};

std::vector<Line> sample(std::string_view text, char separator) {
  std::vector<Line> lines;
  RecordReader reader(text.substr(0, sample_bytes), separator);
  for (Record record; lines.size() < sample_records && reader.next(record);) {
    const std::size_t numbers = std::ranges::count_if(
        record.cells, [](const std::string& c) { return parse_with_either_mark(c).has_value(); });
    lines.push_back({record, record.filled(), numbers});
  }
  return lines;
}

using Names = std::vector<std::string>;

/// Between blanks, "z (1/T)", "phi (in GeV)" and "phi / GeV" are each one name.
Names with_units_joined(const Names& cells) {
  Names names;
  bool open = false;
  for (const std::string& cell : cells) {
    const bool bracket = cell.starts_with('(') || cell.starts_with('[');
    if (!names.empty() &&
        (open || bracket || cell.starts_with('/') || names.back().ends_with('/'))) {
      names.back() += " " + cell;
      open = (open || bracket) && cell.find_first_of(")]") == std::string::npos;
    } else {
      names.push_back(cell);
    }
  }
  return names;
}

/// Cut at the commas or semicolons outside brackets.
Names cut_at_commas(const std::string& words) {
  Names names;
  int depth = 0;
  std::size_t from = 0;
  for (std::size_t at = 0; at <= words.size() && names.size() < Table::max_columns; ++at) {
    const char c = at < words.size() ? words[at] : ',';
    depth += c == '(' || c == '[' ? 1 : c == ')' || c == ']' ? -1 : 0;
    if ((c == ',' || c == ';') && depth == 0) {
      names.emplace_back(trimmed(std::string_view(words).substr(from, at - from)));
      from = at + 1;
    }
  }
  return names;
}

/// The ways to read a line as the header, the likeliest first.
std::vector<Layout> as_header(const Record& record, char separator) {
  std::vector<Layout> readings;
  const auto add = [&](Names names, std::optional<std::size_t> first_index = {}) {
    if (names.size() > 1 || (separator == whole_line && !names.empty())) {
      readings.push_back({separator, record, first_index});
      readings.back().header.cells = std::move(names);
    }
  };
  Names names = record.cells;
  names.resize(record.filled());
  // NumPy writes the header as it is given, whatever separates the numbers.
  const bool remark = record.comment && names.size() == 1 && separator != whole_line;
  if (separator == blanks || remark) {
    const std::string words = join(names, " ");
    add(cut_at_commas(words));
    names = with_units_joined(remark ? cut_line(words, blanks).cells : names);
  }
  add(names);
  if (record.comment && separator != whole_line && !names.empty() && names.front().ends_with(':')) {
    add({names.begin() + 1, names.end()});  // "# columns: z phi"
  }
  // pandas puts a blank above its index, which starts at 0. R quotes the names, and starts at 1.
  const bool quoted = record.text.starts_with('"');
  if (!record.comment && (separator == blanks || separator == '\t') && names.size() > 1 &&
      (quoted || record.text.starts_with(' '))) {
    names.insert(names.begin(), "");
    add(names, quoted ? 1 : 0);
  }
  return readings;
}

/// The evidence for one choice of separator and header, the weightiest first.
struct Merit {
  bool first_fits = false;  ///< the row below it has as many cells
  bool several = false;     ///< any text at all can be read as one column
  std::size_t numbers = 0;  ///< in the rows that fit
  bool above_numbers = false;
  bool plain = false;           ///< not a comment
  std::size_t expected = 0;     ///< names that the caller looks for; to have one comes first
  std::size_t in_comments = 0;  ///< numbers in the comments that fit, which may be a scan's rows

  [[nodiscard]] auto rank() const {
    return std::tuple(expected > 0, first_fits, numbers, several, above_numbers, plain, expected,
                      in_comments);
  }
};

Merit judge(const Record& header, std::span<const Line> below, const Table::Expected& expected) {
  const std::size_t width = header.cells.size();
  Merit merit{.several = width > 1, .plain = !header.comment};
  merit.expected = std::ranges::count_if(header.cells, [&](const std::string& name) {
    return expected && expected(lower_case(split_heading(name).quantity));
  });
  bool first = true;
  for (const Line& line : below) {
    const bool fits = line.filled <= width && width <= line.record.cells.size();
    if (line.record.comment) {
      merit.in_comments += fits ? line.numbers : 0;
      continue;
    }
    merit.numbers += fits ? line.numbers : 0;
    if (first) {
      merit.first_fits = fits;
      merit.above_numbers = line.numbers > 0;
      first = false;
    }
  }
  return merit;
}

}  // namespace

std::optional<Layout> find_layout(std::string_view text, const Table::Expected& expected) {
  std::optional<Layout> best;
  Merit best_merit;
  for (const char separator : {'\t', ';', ',', blanks, whole_line}) {
    const std::vector<Line> lines = sample(text, separator);
    for (std::size_t i = 0; i < lines.size(); ++i) {
      const Line& line = lines[i];
      const std::size_t fewest = separator == whole_line ? 1 : 2;  // a title may be a number
      if (!line.record.comment && line.numbers >= fewest && line.numbers == line.filled) {
        break;  // the rows have begun
      }
      if (line.numbers > 0 || !line.record.fault.empty()) {
        continue;
      }
      for (Layout& layout : as_header(line.record, separator)) {
        const Merit merit = judge(layout.header, std::span(lines).subspan(i + 1), expected);
        // Of equally good comments, the last is the header and the others are remarks.
        const bool later_comment = best && best->separator == separator && line.record.comment &&
                                   best->header.line < line.record.line;
        if (!best || merit.rank() > best_merit.rank() ||
            (later_comment && merit.rank() == best_merit.rank())) {
          best = std::move(layout);
          best_merit = merit;
        }
      }
    }
  }
  // Rows of numbers alone can pass for one column of text, or for the rows under a title.
  const auto starts_as_number = [](const std::string& name) {
    return parse_with_either_mark(name.substr(0, name.find_first_of(" \t;,"))).has_value();
  };
  if (best && best_merit.expected == 0 && starts_as_number(best->header.cells.front())) {
    return {};
  }
  return best;
}

}  // namespace wallflow::internal
