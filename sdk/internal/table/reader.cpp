// Table's first half: which lines are its rows, and which give its units.
#include <algorithm>

#include "records.hpp"
#include "units.hpp"
#include "wallflow/internal/table.hpp"

namespace wallflow::internal {

class Table::Reader {
 public:
  Reader(Table& table, Layout layout, const Expected& expected, Hashes hashes)
      : table_(table), layout_(std::move(layout)), hashes_(hashes) {
    table_.names_ = layout_.header.cells;
    table_.header_line_ = layout_.header.line;
    table_.separator_ = layout_.separator;
    read_names();
    for (const Heading& heading : table_.headings_) {
      sought_.push_back(expected && expected(lower_case(heading.quantity)));
    }
  }

  void read(std::string_view text) {
    RecordReader ahead(text, layout_.separator);
    while (ahead.next(first_) && (first_.line <= table_.header_line_ || first_.comment ||
                                  !fits(first_) || are_units(first_.cells))) {
    }
    RecordReader reader(text, layout_.separator);
    for (Record row; reader.next(row);) {
      // Files that were joined repeat the header.
      if (row.text == layout_.header.text || (!row.comment && row.cells == table_.names_)) {
        continue;
      }
      if (row.comment || row.line < table_.header_line_) {
        read_remark(row);
      } else if (row.text == units_row_ ||
                 (table_.rows() == 0 && fits(row) && are_units(row.cells))) {
        units_row_ = row.text;
        state_units(row.cells, row.line);
      } else {
        add(row);
      }
    }
    if (table_.rows() == 0) {
      throw table_.header_error("the table has no rows below its header");
    }
  }

 private:
  void read_names() {
    const std::vector<std::string>& names = table_.names_;
    std::vector<std::string> quantities;
    for (auto name = names.begin(); name != names.end(); ++name) {
      if (!name->empty() && std::find(names.begin(), name, *name) != name) {
        throw table_.header_error("two columns are named " + in_quotes(*name));
      }
      quantities.push_back(lower_case(split_heading(*name).quantity));
    }
    for (const std::string& name : names) {
      table_.headings_.push_back(split_heading(name, [&](std::string_view argument) {
        return std::ranges::count(quantities, lower_case(argument)) > 0;
      }));
      table_.headings_.back().line = table_.header_line_;
    }
  }

  [[nodiscard]] std::size_t width() const { return table_.names_.size(); }
  [[nodiscard]] bool fits(const Record& row) const {
    return row.fault.empty() && row.filled() <= width() && width() <= row.cells.size();
  }

  void state_units(const std::vector<std::string>& units, std::size_t line) {
    for (std::size_t column = 0; column < std::min(width(), units.size()); ++column) {
      Heading& heading = table_.headings_[column];
      if (heading.unit.empty()) {
        heading = {heading.quantity, units[column], line};
      } else if (!among(units[column], {"", "-"}) &&
                 plain_unit(units[column]) != plain_unit(heading.unit)) {
        throw table_.error_on(line, "this line has column " + in_quotes(heading.quantity) + " in " +
                                        in_quotes(units[column]) + ", but line " +
                                        std::to_string(heading.line) + " has it in " +
                                        in_quotes(heading.unit));
      }
    }
  }

  void read_remark(const Record& remark) {
    const std::string_view line = trimmed(remark.text);
    // Units are stated at the top, and a table may have a million comments further down.
    constexpr std::size_t most_remarks = 1000;
    const RemarkUnits units =
        ++remarks_ > most_remarks
            ? RemarkUnits{}
            : units_in_remark(
                  line.substr(remark.comment ? std::min(line.find_first_not_of("#%!/"), line.size())
                                             : 0),
                  table_.headings_);
    if (!units.listed && hashes_ == Hashes::may_be_ids && remark.line > table_.header_line_ &&
        read_as_row(remark, line)) {
      return;
    }
    state_units(units.of_column, remark.line);
    if (!units.unusual.empty()) {
      table_.strays_.push_back({"", units.unusual, remark.line});
    }
  }

  /// Takes a row such as "#1,0.2", and notes a comment that could be mistaken for one.
  bool read_as_row(const Record& remark, std::string_view line) {
    const Record row = cut_line(line, layout_.separator, remark.line);
    const bool glued = line.size() > 1 && line[0] == '#' && line[1] != ' ' && line[1] != '\t';
    const auto number = [](const std::string& cell) {
      return parse_with_either_mark(cell) || parse_fraction(cell);
    };
    bool full = glued && !sought_.front() && fits(row) && remark.cells != table_.names_;
    // Words where the other rows have numbers make it a remark, and a bad cell or two do not.
    if (full && (layout_.separator == blanks || std::ranges::none_of(row.cells, number))) {
      for (std::size_t i = 0; full && fits(first_) && i < width(); ++i) {
        const std::string& cell = row.cells[i];
        full = !sought_[i] || !number(first_.cells[i]) || number(cell) || cell.starts_with('[') ||
               among(lower_case(cell), {"nan", "inf"});
      }
    }
    if (full) {
      add(row);
      table_.hashed_lines_.push_back(row.line);
    } else if (std::ranges::any_of(remark.cells, number) ? glued || fits(remark) || fits(row)
                                                         : glued && width() > 1 && fits(row)) {
      table_.skipped_lines_.push_back(row.line);
    }
    return full;
  }

  [[nodiscard]] std::string miscount(const Record& row, std::size_t named) const {
    const std::size_t count = row.filled() > named ? row.filled() : row.cells.size();
    std::string cause = "this row has " + std::to_string(count) +
                        (count == 1 ? " cell" : " cells") + ", but the header on line " +
                        std::to_string(layout_.header.line) + " has " + std::to_string(named);
    if (layout_.separator == ',' && count > named) {
      cause += "; with decimal commas, separate the columns by semicolons or tabs";
    } else if (count == 1) {
      cause += "; start the line with # if it is a remark";
    }
    return cause;
  }

  void add(const Record& row) {
    if (!row.fault.empty()) {
      throw table_.error_on(row.line, row.fault);
    }
    if (!fits(row)) {
      throw table_.error_on(row.line, miscount(row, width()));
    }
    if (layout_.first_index &&
        row.cells.front() != std::to_string(*layout_.first_index + table_.rows())) {
      throw table_.error_on(row.line, miscount(row, width() - 1) + "; name every column");
    }
    if (table_.rows() == max_rows) {
      throw table_.error_on(row.line,
                            "more than the limit of " + std::to_string(max_rows) + " rows");
    }
    table_.lines_.push_back(static_cast<std::uint32_t>(row.line));
    for (std::size_t i = 0; i < width(); ++i) {
      table_.add_cell(row.cells[i]);
    }
  }

  Table& table_;
  Layout layout_;
  Hashes hashes_;
  std::vector<bool> sought_;  ///< whether the caller looks for each column
  Record first_;              ///< the first row that is no comment; it has no cells if none is
  std::string_view units_row_;
  std::size_t remarks_ = 0;
};

Table Table::read(const std::string& path, const Expected& expected) {
  return {read_text(path, max_bytes), path, expected};
}

Table::Table(std::string_view text, std::string source, const Expected& expected, Hashes hashes)
    : source_(std::move(source)) {
  std::optional<Layout> layout = find_layout(text, expected);
  if (!layout) {
    throw trimmed(text).empty()
        ? InputError(source_ + ": the file is empty")
        : error_on(1, "the table has no header: put the columns' names above the rows");
  }
  Reader(*this, std::move(*layout), expected, hashes).read(text);
}

}  // namespace wallflow::internal
