#include <algorithm>
#include <array>
#include <cmath>

#include "../common/survey.hpp"
#include "columns.hpp"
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

class TableWall final : public Profile {
  Parameter<File> file{this, "file", "a table with the columns z (1/T) and each field (GeV)"};
  Parameter<std::vector<std::string>> wanted{
      this,
      "fields",
      "the columns to read as fields, the Higgs first; by default all that can be",
      {.optional = true}};

  std::vector<std::string> names;
  std::vector<profiles::Curve> curves;
  profiles::Survey surveyed;

  /// The rows by ascending z, without those that are repeated.
  static std::vector<std::size_t> row_order(const Table& table, const List& at,
                                            const std::vector<profiles::Field>& fields) {
    const double direction = at.back() > at.front() ? 1 : -1;
    std::vector<std::size_t> rows = {0};
    for (std::size_t row = 1; row < at.size(); ++row) {
      const auto repeats = [&](const List& list) { return list[row] == list[row - 1]; };
      if (repeats(at) && std::ranges::all_of(fields, repeats, &profiles::Field::values)) {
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
    const Table table = Table::read(file->path, [](const std::string& name) {
      return name == "z" || profiles::names_higgs(name);
    });
    const List at = profiles::read_positions(table, context);
    const std::vector<profiles::Field> fields = profiles::read_fields(table, context, wanted);
    const std::vector<std::size_t> order = row_order(table, at, fields);
    for (std::size_t index = 0; index < fields.size(); ++index) {
      names.push_back(fields[index].name);
      Rows rows;
      for (const std::size_t row : order) {
        rows.z.push_back(at[row]);
        rows.phi.push_back(fields[index].values[row]);
      }
      if (index == 0 && !fields[0].has_unit && rows.range() < 0.05 * context.temperature()) {
        warn(context, index,
             "changes by only " + rounded(rows.range(), 3) +
                 " GeV; if it is not in GeV, give its unit in the header, as in 'phi (T)'");
      }
      if (const double noise = profiles::scatter(rows); noise > 0) {
        if (noise > 1e-3 * rows.range()) {
          warn(context, index,
               "is rounded or noisy by about " + rounded(noise, 1) +
                   " GeV, so a smooth curve that near to its rows is used; give more digits if you "
                   "have them");
        }
        rows = profiles::smoothed(rows, noise);
      }
      if (!curves.emplace_back(std::move(rows)).finite()) {
        throw table.header_error("the numbers are too extreme to interpolate");
      }
      check_ends(context, index, table, {order.front(), order.back()});
    }
  }

  void warn(const Context& context, std::size_t index, const std::string& doubt) const {
    context.warn(file->path + ": the field " + in_quotes(names[index]) + " " + doubt);
  }

  /// Beyond the table a field is constant, so one that is cut short loses part of the friction.
  void check_ends(const Context& context, std::size_t index, const Table& table,
                  const std::array<std::size_t, 2>& end_rows) const {
    const profiles::Curve& curve = curves[index];
    const auto& [z, phi] = curve.rows();
    if (curve.rows().range() <= 1e-9 * std::abs(phi.front())) {
      return;
    }
    double steepest = 0;
    for (std::size_t i = 1; i < z.size(); ++i) {
      steepest = std::max({steepest, std::abs(curve.slope(i - 1)), std::abs(curve.slope(i)),
                           std::abs(curve((z[i - 1] + z[i]) / 2).slope)});
    }
    for (const std::size_t side : {0, 1}) {
      const std::size_t end = side * (z.size() - 1);
      const double share = std::abs(curve.slope(end)) / steepest;
      const std::string doubt = "has not levelled off at z = " + rounded(z[end]) +
                                "/T, where its slope is " + rounded(100 * share, 3) +
                                "% of its largest";
      if (share > 0.1) {
        const std::string cause = "the field " + in_quotes(names[index]) + " " + doubt +
                                  "; extend the table until the field is flat";
        context.refuse_if_read(names[index], table.error(end_rows.at(side), cause).what());
      } else if (share > 0.002) {
        warn(context, index,
             doubt +
                 ", and is taken as constant beyond the table; extend the table until the field is "
                 "flat");
      }
    }
  }

  void warn_of_doubts(const Context& context, std::size_t index) const {
    const auto& [z, phi] = curves[index].rows();
    const double range = curves[index].rows().range();
    for (std::size_t i = 1; i < z.size(); ++i) {
      if (std::abs(phi[i] - phi[i - 1]) > range / 3) {
        warn(context, index,
             "makes over a third of its change between z = " + rounded(z[i - 1]) +
                 " and the next row, so its shape there is a guess; add rows there");
        break;
      }
    }
  }

  void prepare(const Context& context) override {
    if (wanted.has_value() && wanted->empty()) {
      throw wanted.error("a wall needs at least one field");
    }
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
