#include "stages/transition/waves.hpp"

#include <algorithm>
#include <numbers>

#include "base/guard.hpp"
#include "base/strings.hpp"
#include "stages/transition/columns.hpp"
#include "wallflow/waves.hpp"

namespace wallflow::framework {
namespace {

using namespace physics;
using std::numbers::pi;
using Curve1D = std::function<double(double)>;

struct Shell {
  double kinetic = 0;    ///< averaged over the bubble, in GeV⁴
  double thickness = 0;  ///< in ξ
};

/// Throws Failure if there is no flow at the row's speed.
Shell shell_of(const FreeEnergy& potential, const Route& route, double t, double released,
               Row& row) {
  const double v_w = col::step.v_w(row);
  std::string& wall = col::step.wall(row);
  if (col::step.alpha(row) > vast_alpha) {
    if (v_w < 1) {
      throw Failure("no_flow", "no flow around the bubble has v_w = " + rounded(v_w, 5));
    }
    wall = wall.empty() ? name_of(Regime::detonation) : wall;
    return {released, 1 - 1 / std::numbers::sqrt3};
  }
  Hydrodynamics hydrodynamics = hydrodynamics_on(potential, route, t);
  const double nearly_light = 1 - 1e-4 * (1 - hydrodynamics.jouguet().v_w);
  const Junction junction = hydrodynamics.match(std::min(v_w, nearly_light));
  wall = wall.empty() ? name_of(junction.regime) : wall;
  const auto [points, kinetic] = hydrodynamics.surroundings(junction);
  if (points.empty()) {
    throw Failure("phase_ends", "the inside phase ends in the rarefaction wave");
  }
  std::erase_if(row.samples, [](const Sample& sample) { return sample.kind == "flow"; });
  row.samples.push_back({.kind = "flow",
                         .arrays = {column("xi", "", points, &WavePoint::xi),
                                    column("u", "", points, &WavePoint::u)}});
  return {kinetic * std::pow(t, 4), points[points.size() - 2].xi - points[1].xi};
}

/// The radiation whose entropy is today's sets the redshift: a decoupled sector, or the plasma.
void redshift(const Step& step, const DecoupledSector& sector, double energy, Percolation& found) {
  double g = 45 / (2 * pi * pi) * step.descent.route->inside->at(step.t_reheat).sigma;
  double t = step.t_reheat;
  double excess = 1;  // the total energy over that radiation's
  if (sector.states > 0) {
    const double own = step.descent.decoupled * std::pow(step.history.percolation.t, 4);
    g = sector.states;
    t = std::pow(30 * own / (pi * pi * g), 0.25);
    excess = energy / own;
  }
  found.dilution = 1.64e-5 * std::cbrt(100 / g) * excess;
  found.hubble = 1.65e-5 * std::pow(g / 100, 1.0 / 6) * t / 100 * std::sqrt(excess);
}

/// A plugin's function, whose values must be finite and not negative.
Curve1D checked(const std::string& who, Curve1D function) {
  return [who, function = std::move(function)](double f) {
    const double value = guarded(who, [&] { return function(f); });
    if (!(value >= 0 && std::isfinite(value))) {
      throw Failure("plugin_error",
                    who + " gives " + rounded(value) + " at f = " + rounded(f) + " Hz");
    }
    return value;
  };
}

/// Even in ln f, across a detector's band.
Numbers band_of(const PreparedPlugin<Detector>& detector, double per_decade) {
  const Range band = guarded(detector.who, [&] { return detector.plugin->band(); });
  if (!(band.min > 0 && band.max > band.min && std::isfinite(band.max / band.min))) {
    throw Failure("plugin_error", detector.who + " must have a finite band above 0 Hz");
  }
  const int count = std::max(100, static_cast<int>(per_decade * std::log10(band.max / band.min)));
  Numbers f;
  for (int i = 0; i < count; ++i) {
    f.push_back(band.min * std::pow(band.max / band.min, (i + 0.5) / count));
  }
  return f;
}

Curve1D noise_of(const PreparedPlugin<Detector>& detector) {
  return checked(detector.who, [plugin = detector.plugin](double f) { return plugin->noise(f); });
}

double signal_to_noise(const PreparedPlugin<Detector>& detector, const Curve1D& signal) {
  const Numbers frequencies = band_of(detector, 400);
  const Curve1D noise = noise_of(detector);
  double sum = 0;
  for (const double f : frequencies) {
    sum += f * std::pow(signal(f) / noise(f), 2);
  }
  return std::sqrt(guarded(detector.who, [&] { return detector.plugin->duration(); }) * sum *
                   std::log(frequencies[1] / frequencies[0]));
}

void describe_spectrum(const Case& one, const Percolation& percolation, Row& row) {
  std::vector<Named<Curve1D>> sources;
  for (const PreparedPlugin<WaveSource>& source : one.plugins_of<WaveSource>()) {
    sources.push_back({source.label, checked(source.who, guarded(source.who, [&] {
                                               return source.plugin->spectrum(percolation);
                                             }))});
  }
  const Curve1D total = [parts = sources](double f) {
    double sum = 0;
    for (const auto& part : parts) {
      sum += part.content(f);
    }
    return sum;
  };

  // One grid for all, which spans each source down to 10⁻⁴ of its peak.
  constexpr int per_decade = 25;
  const double centre =
      std::round(per_decade * std::log10(percolation.hubble / percolation.spacing));
  Numbers grid;
  for (int i = -10 * per_decade + 1; i < 10 * per_decade; ++i) {
    grid.push_back(std::pow(10, (centre + i) / per_decade));
  }
  std::size_t first = grid.size();
  std::size_t last = 0;
  for (const auto& source : sources) {
    const Numbers values = column("", "", grid, source.content).values;
    const double floor = 1e-4 * std::ranges::max(values);
    for (std::size_t i = 2; i + 2 < grid.size(); ++i) {
      first = values[i] > floor ? std::min(first, i - 2) : first;
      last = values[i] > floor ? std::max(last, i + 3) : last;
    }
  }
  col::step.omega_peak(row) = 0;
  if (first < last) {
    grid = Numbers(&grid[first], grid.data() + last);
    sources.push_back({"total", total});
    for (const auto& [label, omega] : sources) {
      row.samples.push_back({.kind = "spectrum",
                             .words = {{"source", label}},
                             .arrays = {{"f", "Hz", {}, grid}, column("omega", "", grid, omega)}});
    }
    double peak = std::ranges::max(grid, {}, total);
    for (double ratio = 1.05; ratio > 1 + 1e-7; ratio = std::sqrt(ratio)) {
      peak = std::ranges::max(Numbers{peak, peak * ratio, peak / ratio}, {}, total);
    }
    col::step.f_peak(row) = peak;
    col::step.omega_peak(row) = total(peak);
  }
  Rows& detectors = col::step.detectors(row);
  detectors.clear();
  for (const PreparedPlugin<Detector>& detector : one.plugins_of<Detector>()) {
    detectors.push_back({{detector.label, signal_to_noise(detector, total)}});
  }
  col::step.snr(row) = col::detector.snr(detectors.front());
}

/// Adds up what each input's numerical error does to the peak and the signal.
void add_errors(const Case& one, const std::vector<Percolation>& shifted, Row& row) {
  using col::step;
  step.f_peak_error(row) = step.omega_peak_error(row) = step.snr_error(row) = 0;
  for (const Percolation& inputs : shifted) {
    Row other = step.row();
    describe_spectrum(one, inputs, other);
    step.f_peak_error(row) += std::abs(step.f_peak(other) - step.f_peak(row));
    step.omega_peak_error(row) += std::abs(step.omega_peak(other) - step.omega_peak(row));
    step.snr_error(row) += std::abs(step.snr(other) - step.snr(row));
  }
}

const Sample* total_spectrum(const Row& row) {
  const auto found = std::ranges::find_if(row.samples, [](const Sample& sample) {
    return sample.kind == "spectrum" && word_of(sample, "source") == "total";
  });
  return found != row.samples.end() ? &*found : nullptr;
}

/// As a power law between its frequencies, and beyond its ends.
double omega_at(const Sample& spectrum, double frequency) {
  const Numbers& f = array_of(spectrum, "f");
  const Numbers& omega = array_of(spectrum, "omega");
  const std::size_t i = std::upper_bound(f.begin() + 1, f.end() - 1, frequency) - f.begin();
  const double power = std::log(omega[i] / omega[i - 1]) / std::log(f[i] / f[i - 1]);
  return std::isfinite(power) ? omega[i] * std::pow(frequency / f[i], power) : 0;
}

}  // namespace

void widen_band(Row& central, const Row& varied) {
  const Sample* own = total_spectrum(central);
  const Sample* other = total_spectrum(varied);
  if (own == nullptr || other == nullptr) {
    return;
  }
  if (find_sample(central.samples, "band") == nullptr) {
    const Numbers& omega = array_of(*own, "omega");
    Sample band{
        .kind = "band",
        .arrays = {
            {"f", "Hz", {}, array_of(*own, "f")}, {"low", "", {}, omega}, {"high", "", {}, omega}}};
    central.samples.push_back(std::move(band));
  }
  std::vector<Array>& band = std::ranges::find(central.samples, "band", &Sample::kind)->arrays;
  for (std::size_t i = 0; i < band[0].values.size(); ++i) {
    const double omega = omega_at(*other, band[0].values[i]);
    band[1].values[i] = std::min(band[1].values[i], omega);
    band[2].values[i] = std::max(band[2].values[i], omega);
  }
}

void describe_waves(const Case& one, const FreeEnergy& potential, const Step& step,
                    double speed_doubt, Row& row, std::vector<std::string>& warnings) {
  const Route& route = *step.descent.route;
  const double t = step.history.percolation.t;
  const auto [outside, inside] = route.phases(t);
  const double energy = total_energy(step.descent, outside, inside);
  Percolation found{.v_w = col::step.v_w(row),
                    .sound_speed = std::sqrt(outside.sound2()),
                    .alpha = col::step.alpha(row),
                    .vacuum_share = (outside.theta - inside.theta) / energy,
                    .beta_over_h = col::step.beta(row)};
  const double front = std::max(found.v_w, found.sound_speed);
  found.spacing = col::step.final_spacing(row) = step.history.final_spacing * front / found.v_w;
  try {
    const Shell shell = shell_of(potential, route, t, outside.theta - inside.theta, row);
    found.kinetic = col::step.kinetic(row) = 0.6 * shell.kinetic / energy;
    found.shell = col::step.shell(row) = shell.thickness / front;
  } catch (const Failure& failure) {
    col::step.wall(row) = col::step.wall(row).empty() ? failure.status() : col::step.wall(row);
    warnings.push_back("K and the spectrum are not known, since " + std::string(failure.what()) +
                       "; transition.velocity gives them at another speed");
    return;
  }
  if (step.outcome != Step::Outcome::completes) {
    return;
  }
  if (found.beta_over_h < 10) {
    warnings.push_back("β/H is only " + rounded(found.beta_over_h, 3) +
                       ", and the spectra's templates assume a fast transition: take the spectrum "
                       "as an order of magnitude");
    // The templates' β stands for the bubbles' spacing, which is still defined.
    found.beta_over_h =
        found.beta_over_h > 0 ? found.beta_over_h : std::cbrt(8 * pi) * front / found.spacing;
  }
  redshift(step, one.decoupled, energy, found);
  describe_spectrum(one, found, row);

  Percolation stronger = found;
  for (double* share : {&stronger.alpha, &stronger.kinetic, &stronger.vacuum_share}) {
    *share *= 1 + col::step.alpha_error(row) / std::abs(found.alpha);
  }
  Percolation sparser = found;
  const double doubt = speed_doubt + col::step.beta_error(row) / found.beta_over_h;
  sparser.spacing *= 1 + doubt;
  sparser.beta_over_h /= 1 + doubt;
  sparser.hubble /= 1 + col::step.t_reheat_error(row) / step.t_reheat;
  Percolation slower = found;
  if (const double error = col::step.error(row); error > 0) {
    Row other = row;
    slower.v_w = col::step.v_w(other) = std::max(found.v_w - error, found.v_w / 2);
    try {
      const Shell shell = shell_of(potential, route, t, outside.theta - inside.theta, other);
      slower.kinetic = 0.6 * shell.kinetic / energy;
      slower.shell = shell.thickness / std::max(slower.v_w, found.sound_speed);
    } catch (const Failure&) {
      return;  // the flow ends within the speed's error, so these errors are not known
    }
  }
  add_errors(one, {stronger, sparser, slower}, row);
}

std::vector<Sample> noise_samples(const Case& one) {
  std::vector<Sample> samples;
  for (const PreparedPlugin<Detector>& detector : one.plugins_of<Detector>()) {
    const Numbers f = band_of(detector, 30);
    samples.push_back({.kind = "noise",
                       .words = {{"detector", detector.label}},
                       .arrays = {{"f", "Hz", {}, f}, column("omega", "", f, noise_of(detector))}});
  }
  return samples;
}

}  // namespace wallflow::framework
