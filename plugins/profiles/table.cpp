#include "wallflow/internal/table.hpp"

#include <gsl/gsl_spline.h>

#include <algorithm>
#include <cmath>

#include "common/survey.hpp"

namespace {

using namespace wallflow;
using internal::in_quotes;
using internal::rounded;
using internal::Table;
using List = std::vector<double>;

/// A cubic spline's slopes, limited as by Hyman so that the curve is monotonic wherever the rows
/// are: a spline's ripple in a tail would be a well that traps particles.
List slopes_at_rows(const List& z, const List& phi) {
  const std::size_t n = z.size();
  const std::unique_ptr<gsl_spline, void (*)(gsl_spline*)> spline(
      gsl_spline_alloc(gsl_interp_cspline, n), gsl_spline_free);
  List slopes(n);
  bool fine = spline && gsl_spline_init(spline.get(), z.data(), phi.data(), n) == 0;
  const auto secant = [&](std::size_t i) { return (phi[i + 1] - phi[i]) / (z[i + 1] - z[i]); };
  for (std::size_t i = 0; fine && i < n; ++i) {
    fine = gsl_spline_eval_deriv_e(spline.get(), z[i], nullptr, &slopes[i]) == 0 &&
           std::isfinite(slopes[i]);
    const double left = secant(i > 0 ? i - 1 : 0);
    const double right = secant(std::min(i, n - 2));
    const double most = 3 * std::min(std::abs(left), std::abs(right));
    if (left * right >= 0) {
      slopes[i] = std::clamp(slopes[i], left < 0 ? -most : 0, left < 0 ? 0 : most);
    } else if (phi[i] == 0) {
      slopes[i] = 0;  // a field that touches zero does not cross it
    }
  }
  return fine ? slopes : List{};
}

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
  List z;
  std::vector<List> values;
  std::vector<List> slopes;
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
    values.resize(fields.size());
    for (const std::size_t row : row_order(table, at, fields)) {
      z.push_back(at[row] * (in_gev ? context.temperature() : 1));
      for (std::size_t i = 0; i < fields.size(); ++i) {
        values[i].push_back(fields[i][row]);
      }
    }
    for (const List& field : values) {
      slopes.push_back(slopes_at_rows(z, field));
      if (slopes.back().empty()) {
        throw table.header_error("the numbers are too extreme to interpolate");
      }
    }
  }

  void warn_of_doubts(const Context& context, std::size_t index) const {
    const List& phi = values[index];
    const auto [low, high] = std::ranges::minmax(phi);
    const std::string subject = file->path + ": the field " + in_quotes(names[index]);
    for (const std::size_t end : {std::size_t{0}, z.size() - 1}) {
      if (std::abs(slopes[index][end]) * surveyed.width > 0.01 * (high - low)) {
        context.warn(subject + " has not levelled off at z = " + rounded(z[end]) +
                     ", and is taken as constant beyond the table");
      }
    }
    for (std::size_t i = 1; i < z.size(); ++i) {
      if (std::abs(phi[i] - phi[i - 1]) > (high - low) / 3) {
        context.warn(subject + " makes over a third of its change between z = " +
                     rounded(z[i - 1]) + " and the next row, so its shape there is a guess");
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
    const std::size_t parts = z.size() < 20'000 ? 16 : 1;
    List fine = {z.back()};
    for (std::size_t i = 0; i + 1 < z.size(); ++i) {
      for (std::size_t k = 0; k < parts; ++k) {
        fine.push_back(
            std::lerp(z[i], z[i + 1], static_cast<double>(k) / static_cast<double>(parts)));
      }
    }
    std::rotate(fine.begin(), fine.begin() + 1, fine.end());
    surveyed = profiles::survey(*this, fine);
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

  Sloped field(std::size_t index, double at) const override {
    const List& phi = values[index];
    if (!(at >= z.front() && at < z.back())) {
      return {at < z.front() ? phi.front() : phi.back(), 0};
    }
    const std::size_t i = std::ranges::upper_bound(z, at) - z.begin() - 1;
    const double h = z[i + 1] - z[i];
    const double x = (at - z[i]) / h;
    const double secant = (phi[i + 1] - phi[i]) / h;
    const double first = slopes[index][i];
    const double cubic = first + slopes[index][i + 1] - 2 * secant;
    const double square = secant - first - cubic;
    return {phi[i] + h * x * (first + x * (square + x * cubic)),
            first + x * (2 * square + 3 * x * cubic)};
  }
};

}  // namespace

WALLFLOW_PLUGIN(
    TableWall, .name = "table", .summary = "A wall read from a file of z and the fields",
    .formula = "a cubic through the rows, monotonic where they are; constant beyond them")
