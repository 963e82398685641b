// friction.tsv, profiles.tsv and velocity.tsv.
#include <algorithm>

#include "base/strings.hpp"
#include "output/files.hpp"

namespace wallflow::framework {
namespace {

/// The cells `case strategy species v`.
std::string row_start(const Point& point, const std::string& species) {
  return text_cell(point.case_label) + '\t' + text_cell(point.strategy) + '\t' +
         text_cell(species) + '\t' + shortest(point.velocity) + '\t';
}

/// Calls `add(name, value)` for each number in a row of velocity.tsv.
template <class Add>
void for_each_number(const WallResult& wall, std::size_t fields, const Add& add) {
  for (std::size_t n = 0; n < wall_numbers.size(); ++n) {
    for (std::size_t i = 0; n == leading_wall_numbers && i < fields; ++i) {
      const FieldResult field = i < wall.fields.size() ? wall.fields[i] : FieldResult{};
      add("width_" + std::to_string(i + 1), field.width);
      if (i > 0) {
        add("centre_" + std::to_string(i + 1), field.centre);
      }
    }
    add(wall_numbers[n].name, wall.*wall_numbers[n].member);
  }
}

}  // namespace

std::string text_cell(std::string_view text) {
  const std::string cell = printable(text);
  // Apostrophes that it has already get one more, so that a reader can always take one off.
  const std::size_t first = cell.find_first_not_of(' ', cell.find_first_not_of('\''));
  const bool active = first != std::string::npos && first == cell.find_first_of("=+-@\"#");
  return active ? "'" + cell : cell;
}

std::string number_cell(double value) { return rounded(value, 10); }

std::string friction_tsv(const Results& results) {
  std::string text = "case\tstrategy\tspecies\tv\tfriction\terror\tstatus\n";
  for (const Point& point : results.points) {
    const auto add = [&](const std::string& species, const Estimate& friction) {
      text += row_start(point, species) + number_cell(friction.value) + '\t' +
              number_cell(friction.error) + '\t' + point.status + '\n';
    };
    for (const SpeciesResult& species : point.species) {
      add(species.label, species.friction);
    }
    add("total", point.total);
  }
  return text;
}

std::string profiles_tsv(const Results& results) {
  std::string text = "case\tstrategy\tspecies\tv\tz\tF\tstatus\n";
  for (const CaseResult& one : results.cases) {
    std::vector<std::string> z;
    z.reserve(one.z.size());
    for (const double value : one.z) {
      z.push_back(number_cell(value) + '\t');
    }
    for (const Point& point : results.points) {
      if (point.case_label != one.label) {
        continue;
      }
      const auto add = [&](const std::string& species, const std::vector<double>& density) {
        const std::string start = row_start(point, species);
        for (std::size_t n = 0; n < z.size(); ++n) {
          text.append(start).append(z[n]).append(rounded(density[n], 7));
          text.append("\t").append(point.status).append("\n");
        }
        if (z.empty()) {
          text.append(start).append("nan\tnan\t").append(point.status).append("\n");
        }
      };
      for (const SpeciesResult& species : point.species) {
        add(species.label, species.density);
      }
      add("total", point.all_species(z.size()).density);
    }
  }
  return text;
}

std::string velocity_header(std::size_t fields) {
  std::string text = "case\tstrategy\toutcome";
  for_each_number({}, fields, [&](const std::string& name, double) { text += '\t' + name; });
  return text;
}

std::string velocity_row(const WallResult& wall, std::size_t fields) {
  std::string text =
      text_cell(wall.case_label) + '\t' + text_cell(wall.strategy) + '\t' + wall.outcome;
  for_each_number(wall, fields,
                  [&](const std::string&, double value) { text += '\t' + number_cell(value); });
  return text;
}

std::string velocity_tsv(const Results& results) {
  std::size_t fields = 1;
  for (const WallResult& wall : results.walls) {
    fields = std::max(fields, wall.fields.size());
  }
  std::string text = velocity_header(fields) + '\n';
  for (const WallResult& wall : results.walls) {
    text += velocity_row(wall, fields) + '\n';
  }
  return text;
}

}  // namespace wallflow::framework
