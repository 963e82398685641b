#include "report/contours.hpp"

#include <array>
#include <cmath>

namespace wallflow::framework {
namespace {

struct Corner {
  double x, y, height;
};

/// A level crosses two sides of a triangle, or none.
void add_crossing(const std::array<Corner, 3>& corners, double level, Curve& lines) {
  if (!std::isfinite(corners[0].height + corners[1].height + corners[2].height)) {
    return;
  }
  const std::size_t before = lines.x.size();
  for (std::size_t k = 0; k < 3; ++k) {
    const Corner& a = corners[k];
    const Corner& b = corners[(k + 1) % 3];
    if ((a.height < level) != (b.height < level)) {
      const double share = (level - a.height) / (b.height - a.height);
      lines.x.push_back(std::lerp(a.x, b.x, share));
      lines.y.push_back(std::lerp(a.y, b.y, share));
    }
  }
  if (lines.x.size() > before) {
    lines.x.push_back(NAN);
    lines.y.push_back(NAN);
  }
}

}  // namespace

Curve contours(const Map& map, int levels) {
  Curve lines{.draw = Curve::Draw::guide};
  const auto at = [&](std::size_t i, std::size_t j) {
    return Corner{map.x[i], map.y[j], map.values[i * map.y.size() + j]};
  };
  for (int n = 0; n < levels; ++n) {
    const double level = std::lerp(map.low, map.high, (n + 0.5) / levels);
    for (std::size_t i = 1; i < map.x.size(); ++i) {
      for (std::size_t j = 1; j < map.y.size(); ++j) {
        add_crossing({at(i - 1, j - 1), at(i, j - 1), at(i, j)}, level, lines);
        add_crossing({at(i - 1, j - 1), at(i - 1, j), at(i, j)}, level, lines);
      }
    }
  }
  return lines;
}

}  // namespace wallflow::framework
