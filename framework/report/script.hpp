// A figure as a gnuplot script and its data.
#pragma once

#include <string>

#include "report/figure.hpp"

namespace wallflow::framework {

enum class Sheet {
  journal,  ///< up to two panels across, as NAME.svg and NAME.pdf
  phone     ///< one panel across, as NAME.phone.svg
};

/// NAME.dat: one block for each curve and map.
std::string figure_data(const Figure& figure);
/// The figure's name must be safe as a file's.
std::string figure_script(const Figure& figure, Sheet sheet);

}  // namespace wallflow::framework
