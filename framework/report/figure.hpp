// A figure as plain data. It says what to show, and leaves ranges, ticks and layout to the script.
#pragma once

#include <cstddef>
#include <optional>
#include <string>
#include <utility>
#include <vector>

namespace wallflow::framework {

/// Words on a plot. They are shown as they are, unless made by `math`.
struct Text {
  Text() = default;
  Text(std::string words) : text(std::move(words)) {}
  Text(const char* words) : text(words) {}

  std::string text;
  bool markup = false;
};

/// With subscripts and superscripts, as in "p_z / T" or "T^{33}". Never for a user's text.
inline Text math(std::string words) {
  Text text(std::move(words));
  text.markup = true;
  return text;
}

struct Curve {
  enum class Draw {
    automatic,  ///< a line, with markers if the points are few
    line,
    markers,
    guide,  ///< a thin line that is in no legend and sets no range
    area    ///< an outline that is filled in, and is in no legend
  };

  Text label;                 ///< for the figure's one legend, where equal labels share an entry
  std::size_t style = 0;      ///< picks the colour, dash and marker; keep it the same for one label
  std::vector<double> x, y;   ///< a NaN breaks the line
  std::vector<double> error;  ///< in y, for the data file and for bars on markers; may be empty
  Draw draw = Draw::automatic;
  std::vector<double> shade = {};  ///< each marker's place on its panel's `shading`; may be empty
};

/// Colours on evenly spaced x and y.
struct Map {
  Text label;
  std::vector<double> x, y;
  std::vector<double> values;  ///< y runs fastest
  double low = 0, high = 0;    ///< the ends of the colour scale
};

/// The colour scale of a panel's markers.
struct Shading {
  Text label;
  double low = 0, high = 0;
};

struct Axis {
  Text label;
  bool logarithmic = false;
  bool whole_numbers = false;
  std::optional<double> from, to;       ///< by default, wide enough for the data
  std::vector<std::string> names = {};  ///< in place of the numbers 0, 1, …
};

/// An arrowhead at (x, y) that points along (dx, dy).
struct Arrow {
  double x = 0, y = 0, dx = 0, dy = 0;
  std::size_t style = 0;
};

struct Panel {
  Text title;
  Axis x, y;
  std::vector<Curve> curves;
  std::optional<Map> map;
  std::vector<double> x_marks;  ///< dotted vertical lines
  std::vector<Arrow> arrows;
  std::optional<Shading> shading;
  std::vector<std::pair<double, double>> x_bands = {};  ///< grey, from one x to another
};

struct Figure {
  std::string name;  ///< any text; the files get a safe and unique form of it
  std::string caption;
  std::vector<Panel> panels;
};

inline void add_if_drawn(Figure& figure, Panel panel) {
  if (!panel.curves.empty()) {
    figure.panels.push_back(std::move(panel));
  }
}

}  // namespace wallflow::framework
