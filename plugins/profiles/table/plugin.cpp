#include <algorithm>
#include <cmath>

#include "../common/survey.hpp"
#include "curve.hpp"
#include "scatter.hpp"
#include "wallflow/internal/quadrature.hpp"
#include "wallflow/internal/table.hpp"

namespace {

using namespace wallflow;
using internal::in_quotes;
using internal::rounded;
using internal::Table;
using profiles::List;
using profiles::Rows;

bool has_numbers(const Table& table, std::size_t column) {
  for (std::size_t row = 0; row < table.rows(); ++row) {
    if (table.number_if_any(row, column)) {
      return true;
    }
  }
  return false;
}

class TableWall final : public Profile {
  Parameter<File> file{this, "file", "a table with the columns z (1/T) and each field (GeV)"};
  Parameter<std::vector<std::string>> wanted{
      this,
      "fields",
      "the columns to read as fields; by default all but z, with phi first",
      {.optional = true}};

  std::vector<std::string> names;
  std::vector<profiles::Curve> curves;
  profiles::Survey surveyed;

  std::vector<std::size_t> choose_columns(const Context& context, const Table& table,
                                          std::size_t z_column) {
    std::vector<std::size_t> columns;
    if (wanted.has_value()) {
      names = wanted;
      for (const std::string& name : names) {
        columns.push_back(table.column(name));
      }
    } else {
      const std::optional<std::size_t> phi = table.find("phi");
      for (std::size_t i = 0; i < table.names().size(); ++i) {
        if (i != z_column && i != phi && !table.names()[i].empty() && !has_numbers(table, i)) {
          context.warn(file->path + ": the column " + in_quotes(table.names()[i]) +
                       " has no numbers, so it is no field");
        } else if (i != z_column && !table.names()[i].empty()) {
          columns.insert(i == phi ? columns.begin() : columns.end(), i);
          names.insert(i == phi ? names.begin() : names.end(),
                       i == phi ? "phi" : table.heading(i).quantity);
        }
      }
    }
    if (columns.empty()) {
      throw table.header_error("a wall needs a column for at least one field, such as 'phi'");
    }
    return columns;
  }

  /// The rows by ascending z, without those that are repeated.
  static std::vector<std::size_t> row_order(const Table& table, const List& at,
                                            const std::vector<List>& fields) {
    const double direction = at.back() > at.front() ? 1 : -1;
    std::vector<std::size_t> rows = {0};
    for (std::size_t row = 1; row < at.size(); ++row) {
      const auto repeats = [&](const List& list) { return list[row] == list[row - 1]; };
      if (repeats(at) && std::ranges::all_of(fields, repeats)) {
        continue;
      }
      if (direction * (at[row] - at[row - 1]) <= 0) {
        throw table.error(row, "z must rise or fall steadily, but " + rounded(at[row], 9) +
                                   " follows " + rounded(at[row - 1], 9));
      }
      rows.push_back(row);
    }
    if (rows.size() < 4) {
      throw table.header_error("a wall needs at least 4 rows, but this one has " +
                               std::to_string(rows.size()));
    }
    if (direction < 0) {
      std::ranges::reverse(rows);
    }
    return rows;
  }

  void read(const Context& context) {
    const Table table = Table::read(file->path, [](const std::string& n) { return n == "z"; });
    const std::size_t z_column = table.column("z");
    const std::string unit = internal::lower_case(table.heading(z_column).unit);
    const bool in_gev = unit == "1/gev" || unit == "gev^-1" || unit == "gev⁻¹";
    if (!in_gev) {
      table.require_unit(z_column, "1/T");
    }
    const List at = table.numbers(z_column);
    std::vector<List> fields;
    for (const std::size_t column : choose_columns(context, table, z_column)) {
      table.require_unit(column, "GeV");
      fields.push_back(table.numbers(column));
    }
    const std::vector<std::size_t> order = row_order(table, at, fields);
    for (std::size_t index = 0; index < fields.size(); ++index) {
      Rows rows;
      for (const std::size_t row : order) {
        rows.z.push_back(at[row] * (in_gev ? context.temperature() : 1));
        rows.phi.push_back(fields[index][row]);
      }
      if (const double noise = profiles::scatter(rows); noise > 0) {
        if (noise > 1e-3 * rows.range()) {
          warn(context, index,
               "is rounded or noisy by about " + rounded(noise, 1) +
                   " GeV, so a smooth curve that near to its rows is used");
        }
        rows = profiles::smoothed(rows, noise);
      }
      if (!curves.emplace_back(std::move(rows)).finite()) {
        throw table.header_error("the numbers are too extreme to interpolate");
      }
    }
  }

  void warn(const Context& context, std::size_t index, const std::string& doubt) const {
    context.warn(file->path + ": the field " + in_quotes(names[index]) + " " + doubt);
  }

  void warn_of_doubts(const Context& context, std::size_t index) const {
    const auto& [z, phi] = curves[index].rows();
    const double range = curves[index].rows().range();
    for (const std::size_t end : {std::size_t{0}, z.size() - 1}) {
      if (std::abs(curves[index].slope(end)) * surveyed.width > 0.01 * range) {
        warn(context, index,
             "has not levelled off at z = " + rounded(z[end]) +
                 ", and is taken as constant beyond the table");
      }
    }
    for (std::size_t i = 1; i < z.size(); ++i) {
      if (std::abs(phi[i] - phi[i - 1]) > range / 3) {
        warn(context, index,
             "makes over a third of its change between z = " + rounded(z[i - 1]) +
                 " and the next row, so its shape there is a guess");
        break;
      }
    }
  }

  void prepare(const Context& context) override {
    try {
      read(context);
    } catch (const InputError& error) {
      throw file.error(error.what());
    }
    List z;
    for (const profiles::Curve& curve : curves) {
      z.insert(z.end(), curve.rows().z.begin(), curve.rows().z.end());
    }
    std::ranges::sort(z);
    z.erase(std::unique(z.begin(), z.end()), z.end());
    const int halvings = z.size() < 20'000 ? 4 : 0;
    for (int n = 0; n < halvings; ++n) {
      z = internal::with_midpoints(z);
    }
    surveyed = profiles::survey(*this, z);
    if (!(surveyed.width > 0 && std::isfinite(surveyed.width))) {
      throw file.error(file->path + ": no field changes with z, so there is no wall");
    }
    for (std::size_t index = 0; index < names.size(); ++index) {
      warn_of_doubts(context, index);
    }
  }

  std::vector<std::string> fields() const override { return names; }
  double width() const override { return surveyed.width; }
  std::vector<double> grid() const override { return surveyed.grid; }

  Sloped field(std::size_t index, double z) const override { return curves[index](z); }
};

}  // namespace

WALLFLOW_PLUGIN(TableWall, .name = "table",
                .summary = "A wall read from a file of z and the fields",
                .formula =
                    "a cubic through the rows, within their noise and monotonic where they are; "
                    "constant beyond them")
