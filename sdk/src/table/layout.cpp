// Tries each separator and each early line as the header, and keeps what best explains the rows.
#include <algorithm>
#include <tuple>

#include "records.hpp"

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

/// The names that a line would give as the header.
Record as_header(Record record, char separator) {
  record.cells.resize(record.filled());
  const bool remark = record.comment && record.cells.size() == 1;
  if (remark && separator != whole_line) {
    // NumPy writes the header as it is given, whatever separates the numbers.
    const std::string words = record.cells.front();
    Record cut;
    if (RecordReader(words, blanks).next(cut) && cut.filled() > 0) {
      record.cells = cut.cells;
    }
  }
  if (separator == blanks || remark) {  // "z (1/T)" is one name
    std::vector<std::string> names;
    for (const std::string& cell : record.cells) {
      if (!names.empty() && (cell.starts_with('(') || cell.starts_with('['))) {
        names.back() += " " + cell;
      } else {
        names.push_back(cell);
      }
    }
    record.cells = std::move(names);
  }
  return record;
}

/// The evidence for one choice of separator and header, the weightiest first.
struct Merit {
  bool expected = false;    ///< it names a column that the caller looks for
  bool first_fits = false;  ///< the row below it has as many cells
  bool several = false;     ///< any text at all can be read as one column
  std::size_t numbers = 0;  ///< in the rows that fit
  bool above_numbers = false;
  bool plain = false;  ///< not a comment

  [[nodiscard]] auto rank() const {
    return std::tuple(expected, first_fits, numbers, several, above_numbers, plain);
  }
};

Merit judge(const Record& header, std::span<const Line> below, const Table::Expected& expected) {
  const std::size_t width = header.cells.size();
  Merit merit{.several = width > 1, .plain = !header.comment};
  merit.expected = expected && std::ranges::any_of(header.cells, [&](const std::string& name) {
                     return expected(lower_case(split_heading(name).quantity));
                   });
  bool first = true;
  for (const Line& line : below) {
    if (line.record.comment) {
      continue;
    }
    const bool fits = line.filled <= width && width <= line.record.cells.size();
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
      const Record header = as_header(line.record, separator);
      if (header.cells.size() == 1 && separator != whole_line) {
        continue;
      }
      const Merit merit = judge(header, std::span(lines).subspan(i + 1), expected);
      // Of equally good comments, the last is the header and the others are remarks.
      const bool later_comment = best && best->separator == separator && header.comment;
      if (!best || merit.rank() > best_merit.rank() ||
          (later_comment && merit.rank() == best_merit.rank())) {
        best = Layout{separator, header};
        best_merit = merit;
      }
    }
  }
  // Rows of numbers alone can pass for one column of text, or for the rows under a title.
  const auto starts_as_number = [](const std::string& name) {
    return parse_with_either_mark(name.substr(0, name.find_first_of(" \t;,"))).has_value();
  };
  if (best && !best_merit.expected && starts_as_number(best->header.cells.front())) {
    return {};
  }
  return best;
}

}  // namespace wallflow::internal
