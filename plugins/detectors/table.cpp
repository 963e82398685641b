#include "wallflow/internal/table.hpp"

#include <algorithm>
#include <array>
#include <cmath>

#include "common/mission.hpp"

namespace {

using namespace wallflow;
using internal::Table;

class TableDetector final : public detectors::Mission {
  Parameter<File> file{this, "file", "a table of two columns: f (Hz), and h²Ω_noise"};
  std::vector<std::pair<double, double>> points;  ///< by ascending f

  void read(const Context& context) {
    const auto is_frequency = [](const std::string& name) {
      return name == "f" || name.starts_with("freq");
    };
    const Table table = Table::read(file->path, is_frequency);
    std::vector<std::size_t> of_f;
    std::vector<std::size_t> of_noise;
    for (std::size_t column = 0; column < table.names().size(); ++column) {
      const std::string name = internal::lower_case(table.heading(column).quantity);
      if (is_frequency(name)) {
        of_f.push_back(column);
      } else if (table.names().size() == 2 || name == "noise" || name == "omega") {
        of_noise.push_back(column);
      }
    }
    if (of_f.size() != 1 || of_noise.size() != 1 || table.rows() < 2) {
      throw table.header_error(
          "expected at least two rows, one column `f`, and one of h²Ω_noise, which among several "
          "is named `noise`");
    }
    const std::size_t f = of_f.front();
    const std::size_t omega = of_noise.front();
    const std::string noise = internal::lower_case(table.heading(omega).quantity);
    if (table.heading(omega).unit.find("Hz") != std::string::npos ||
        std::ranges::any_of(std::array{"strain", "psd", "asd"}, [&](const char* word) {
          return noise.find(word) != std::string::npos;
        })) {
      throw table.header_error(
          "the noise must be h²Ω, and no strain: h²Ω = 4π² f³ S / 3 (100 km/s/Mpc)²");
    }
    constexpr std::array<Table::Unit, 4> units = {
        {{"Hz", 1}, {"mHz", 1e-3}, {"nHz", 1e-9}, {"kHz", 1e3}}};
    const std::vector<double> frequencies = table.numbers(f, units);
    const std::vector<double> noises = table.numbers(omega);
    for (std::size_t row = 0; row < table.rows(); ++row) {
      if (frequencies[row] <= 0 || noises[row] <= 0) {
        throw table.error(row, "f and h²Ω_noise must be above 0, and are not logarithms");
      }
      if (row > 0 &&
          (frequencies[row] - frequencies[row - 1]) * (frequencies[1] - frequencies[0]) <= 0) {
        throw table.error(row, "f must rise from row to row, or fall");
      }
      points.emplace_back(frequencies[row], noises[row]);
    }
    std::ranges::sort(points);
    context.note(table.reading(f, units, "f") + ", and " +
                 internal::in_quotes(table.names()[omega]) + " is h²Ω_noise");
  }

  void prepare(const Context& context) override {
    try {
      read(context);
    } catch (const InputError& error) {
      throw file.error(error.what());
    }
  }

  Range band() const override { return {points.front().first, points.back().first}; }

  double noise(double f) const override {
    const auto above = std::lower_bound(points.begin() + 1, points.end() - 1, std::pair(f, 0.0));
    const auto [f0, noise0] = *(above - 1);
    return noise0 *
           std::pow(above->second / noise0, std::log(f / f0) / std::log(above->first / f0));
  }
};

}  // namespace

WALLFLOW_PLUGIN(TableDetector, .name = "table", .summary = "A detector whose noise is a file",
                .formula = "a power law from each row to the next")
