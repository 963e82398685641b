// The figures of a run's report. One with no panels is left out of the page.
#pragma once

#include <vector>

#include "report/figure.hpp"
#include "stages/friction/series.hpp"

namespace wallflow::framework {

// chapters.cpp
std::vector<Chapter> friction_chapters(const Results& results, const std::string& reference);

// friction_figures.cpp
std::vector<Figure> friction_figures(const std::vector<CaseSeries>& cases);
std::vector<Figure> deviation_figures(const std::vector<CaseSeries>& cases);
std::vector<Figure> density_figures(const std::vector<CaseSeries>& cases);
std::vector<Figure> accuracy_figures(const std::vector<CaseSeries>& cases);

// path_figure.cpp
Figure flow_path_figure(const std::vector<CaseSeries>& cases);
/// Guides along the paths that part one class from another.
std::vector<Curve> path_borders(const std::vector<double>& z, const std::vector<double>& mass2);

// delta_f_figures.cpp
/// With `own_speeds`, each strategy has one point, and they are drawn together.
std::vector<Figure> delta_f_figures(const std::vector<CaseSeries>& cases, bool own_speeds = false);

}  // namespace wallflow::framework
