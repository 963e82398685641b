// Runs gnuplot on figures, in a scratch folder and with no shell.
#pragma once

#include <string>
#include <vector>

#include "report/figure.hpp"

namespace wallflow::framework {

struct Drawing {
  std::string data, script;
  std::string svg, pdf, phone_svg;  ///< empty if not drawn; the last also if it would be `svg`
};

struct Drawings {
  std::vector<Drawing> drawings;  ///< one for each figure
  std::string problem;            ///< why some have no picture
};

/// The figures' names must be safe as files' and differ.
Drawings draw(const std::vector<const Figure*>& figures);

}  // namespace wallflow::framework
