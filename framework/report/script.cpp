#include "report/script.hpp"

#include <algorithm>
#include <array>
#include <cmath>

#include "base/strings.hpp"
#include "report/scale.hpp"
#include "report/text_table.hpp"

namespace wallflow::framework {
namespace {

// Lengths in cm. Two panels fill a journal's page, and one its column.
constexpr double panel_width = 8.6;
constexpr double panel_height = 5.8;
constexpr double legend_row = 0.45;
constexpr double letter_width = 0.2;

// Okabe and Ito's colours, which survive colour blindness. Each has a dash of its own for grey.
constexpr std::array colours{"#000000", "#0072b2", "#009e73", "#d55e00",
                             "#aa4499", "#b8860b", "#3f86b8", "#666666"};
constexpr std::array dashes{"solid",         "(4,3)", "(9,4)",     "(9,3,2,3)", "(16,4)",
                            "(7,3,2,3,2,3)", "(2,2)", "(4,3,4,7)", "(12,3,5,3)"};
constexpr std::array markers{7, 4, 9, 12, 11, 6, 5};

std::string number(double value) { return rounded(value, 6); }
std::string style(std::size_t index) { return "ls " + std::to_string(index + 1); }

/// In single quotes gnuplot runs no backticks and expands no macros or escapes.
std::string literal(const std::string& text) {
  std::string result = "'";
  for (const char byte : printable(text)) {
    // Its SVG driver leaves "&#x" and "]]>" as they are, and both break XML. A word joiner, which
    // is not seen, parts them.
    if ((result.back() == '&' && byte == '#') || (result.back() == ']' && byte == '>')) {
      result += "\u2060";
    }
    result += byte == '\'' ? "''" : std::string(1, byte);
  }
  return result + "'";
}

std::string shown(const Text& text, std::size_t room) {
  std::string words = printable(text.text);
  if (!text.markup && characters(words) > room) {
    // A character's first byte goes last, so this never stops inside one.
    while (characters(words) >= room) {
      words.pop_back();
    }
    words += "…";
  }
  return words;
}

std::string phrase(const Text& text, std::size_t room = 36) {
  // A space in front keeps an apostrophe at the start from reading as an empty string.
  const std::string words = shown(text, room);
  return literal(words.starts_with('\'') ? " " + words : words) +
         (text.markup ? " enhanced" : " noenhanced");
}

bool has_markers(const Curve& curve) {
  return curve.draw == Curve::Draw::markers ||
         (curve.draw == Curve::Draw::automatic && curve.x.size() <= 12);
}

std::string drawn_as(const Curve& curve) {
  if (curve.draw == Curve::Draw::guide) {
    return "with lines lc rgb 'white' lw 0.8";
  }
  if (curve.draw == Curve::Draw::area) {
    return "with filledcurves closed fs transparent solid 0.3 noborder " + style(curve.style);
  }
  if (!curve.shade.empty()) {
    return "with points pt 7 ps 0.5 lc palette";
  }
  const bool joined = curve.draw != Curve::Draw::markers;
  return (has_markers(curve) ? (joined ? "with linespoints " : "with points ") : "with lines ") +
         style(curve.style) + (joined ? "" : " dt solid");
}

std::vector<const Curve*> legend_entries(const Figure& figure) {
  std::vector<const Curve*> entries;
  for (const Panel& panel : figure.panels) {
    for (const Curve& curve : panel.curves) {
      const auto same = [&](const Curve* other) { return other->label.text == curve.label.text; };
      if (curve.draw != Curve::Draw::guide && curve.draw != Curve::Draw::area &&
          !curve.label.text.empty() && std::ranges::none_of(entries, same)) {
        entries.push_back(&curve);
      }
    }
  }
  std::ranges::stable_sort(entries, {}, &Curve::style);
  return entries;
}

struct Layout {
  Layout(const Figure& figure, Sheet sheet)
      : columns(sheet == Sheet::journal && figure.panels.size() > 1 ? 2 : 1),
        rows((figure.panels.size() + columns - 1) / columns),
        legend(legend_entries(figure)),
        width(panel_width * static_cast<double>(columns)) {
    std::size_t longest = 0;
    for (const Curve* entry : legend) {
      longest = std::max(longest, characters(shown(entry->label, 30)));
    }
    entry_width = 1.5 + letter_width * static_cast<double>(longest);
    across = std::clamp<std::size_t>(static_cast<std::size_t>(width / entry_width), 1,
                                     std::max<std::size_t>(legend.size(), 1));
    const std::size_t legend_rows = (legend.size() + across - 1) / across;
    height = panel_height * static_cast<double>(rows) +
             legend_row * static_cast<double>(legend_rows) + 0.1;
  }

  [[nodiscard]] std::string x(double cm) const { return rounded(cm / width, 4); }
  [[nodiscard]] std::string y(double cm) const { return rounded(cm / height, 4); }

  std::size_t columns, rows;
  std::vector<const Curve*> legend;
  std::size_t across = 1;  ///< entries in a row of the legend
  double entry_width = 0;
  double width, height = 0;
};

std::string axis_lines(const std::string& name, const Axis& axis, const Scale& scale) {
  const std::string offset = name == "x" ? " offset 0,0.3" : " offset 0.3,0";
  const double size = std::max(std::abs(scale.from), std::abs(scale.to));
  const bool powers = size >= 1e5 || scale.tick < 1e-4;
  const std::string format = axis.logarithmic ? "10^{%L}" : (powers ? "%g" : "% g");
  std::vector<std::string> names;
  for (const std::string& word : axis.names) {
    names.push_back(literal(" " + shown(word, 10)) + " " + std::to_string(names.size()));
  }
  const std::string ticks = names.empty() ? number(scale.tick) + " format '" + format + "' enhanced"
                                          : "(" + join(names, ", ") + ") noenhanced";
  return (axis.logarithmic ? "set logscale " : "unset logscale ") + name + "; set " + name +
         "range [" + rounded(scale.from, 9) + ":" + rounded(scale.to, 9) + "]; set " + name +
         "tics " + ticks + offset + "\nset " + name + "label " +
         phrase(axis.label, name == "x" ? 36 : 26) +
         (name == "x" ? " offset 0,0.7" : " offset 0.8,0") + "\n";
}

std::string margins(const Layout& layout, std::size_t index, bool colour_box) {
  const std::size_t rows_below = layout.rows - 1 - index / layout.columns;
  const double left = panel_width * static_cast<double>(index % layout.columns);
  const double bottom = panel_height * static_cast<double>(rows_below);
  const double right = left + panel_width - (colour_box ? 2.4 : 0.5);
  std::string text = "set margins at screen " + layout.x(left + (colour_box ? 1.3 : 1.95)) +
                     ", at screen " + layout.x(right) + ", at screen " + layout.y(bottom + 1.1) +
                     ", at screen " + layout.y(bottom + panel_height - 0.65) + "\n";
  if (colour_box) {
    text += "set colorbox user origin screen " + layout.x(right + 0.15) + "," +
            layout.y(bottom + 1.1) + " size screen " + layout.x(0.25) + "," +
            layout.y(panel_height - 1.75) + "\n";
  }
  return text;
}

std::string annotations(const Panel& panel, const Scale& x, const Scale& y) {
  const std::string faint = " nohead back lc rgb '#999999' lw 0.6";
  std::string text = "unset arrow; unset object\n";
  for (const auto& [from, to] : panel.x_bands) {
    text += "set object rect from first " + number(std::max(from, x.from)) + ", graph 0 to first " +
            number(std::min(to, x.to)) + ", graph 1 back fc rgb '#e8e8e8' fs solid noborder\n";
  }
  if (!panel.map && !panel.y.logarithmic && y.from < 0 && y.to > 0 && panel.arrows.empty() &&
      panel.y.names.empty()) {
    text += "set arrow from graph 0, first 0 to graph 1, first 0" + faint + "\n";
  }
  for (const double mark : panel.x_marks) {
    if (mark > x.from && mark < x.to) {
      text += "set arrow from first " + number(mark) + ", graph 0 rto 0, graph 1" + faint +
              " dt (1,3)\n";
    }
  }
  for (const Arrow& arrow : panel.arrows) {
    // Short enough to lie on its curve, whatever the axes' units.
    const double length = std::hypot(arrow.dx / (x.to - x.from), arrow.dy / (y.to - y.from));
    if (length > 0) {
      text += "set arrow from " + number(arrow.x) + "," + number(arrow.y) + " rto " +
              number(0.02 * arrow.dx / length) + "," + number(0.02 * arrow.dy / length) +
              " head filled size character 0.9,22 fixed front lc rgb '" +
              colours[arrow.style % colours.size()] + "'\n";
    }
  }
  return text;
}

/// `block` counts the blocks of the data file.
std::string panel_lines(const Panel& panel, std::size_t& block) {
  const Scale x = x_scale(panel);
  const Scale y = y_scale(panel);
  std::string text =
      panel.title.text.empty()
          ? "unset title\n"
          : "set title " + phrase(panel.title, panel.map ? 28 : 34) + " offset 0,-0.7\n";
  text += axis_lines("x", panel.x, x) + axis_lines("y", panel.y, y) + annotations(panel, x, y);
  std::vector<std::string> parts;
  if (const std::optional<Shading> shading =
          panel.map ? Shading{panel.map->label, panel.map->low, panel.map->high} : panel.shading) {
    const bool flat = !(shading->high > shading->low);
    const double low = flat ? -1 : shading->low;
    const double high = flat ? 1 : shading->high;
    text += "set cbrange [" + number(low) + ":" + number(high) + "]; set cbtics " +
            number(round_step(low, high)) + " format '% g' offset -0.7,0; set cblabel " +
            phrase(shading->label) + " offset -0.7,0\n";
  }
  if (panel.map) {
    parts.push_back("data index " + std::to_string(block++) + " using 1:2:3 with image");
  }
  for (const Curve& curve : panel.curves) {
    const std::string source = "data index " + std::to_string(block++);
    if (!curve.error.empty() && has_markers(curve)) {
      parts.push_back(source + " using 1:2:3 with yerrorbars " + style(curve.style) + " dt solid");
    }
    parts.push_back(source + (curve.shade.empty() ? " using 1:2 " : " using 1:2:3 ") +
                    drawn_as(curve));
  }
  return text + "plot " + (parts.empty() ? "NaN" : join(parts, ", \\\n     ")) + "\n";
}

std::string legend_lines(const Layout& layout) {
  std::string text;
  const double left = (layout.width - layout.entry_width * static_cast<double>(layout.across)) / 2;
  for (std::size_t n = 0; n < layout.legend.size(); ++n) {
    const Curve& entry = *layout.legend[n];
    const std::size_t row = n / layout.across;
    const double x = left + layout.entry_width * static_cast<double>(n % layout.across) + 0.2;
    const std::string y = layout.y(layout.height - legend_row * (static_cast<double>(row) + 0.7));
    if (entry.draw != Curve::Draw::markers) {
      text += "set arrow from screen " + layout.x(x) + "," + y;
      text += " rto screen " + layout.x(0.9) + ",0 nohead " + style(entry.style) + "\n";
    }
    if (has_markers(entry)) {
      text += "set label '' at screen " + layout.x(x + 0.45) + "," + y + " point " +
              style(entry.style) + "\n";
    }
    text += "set label " + phrase(entry.label, 30) + " at screen " + layout.x(x + 1.05) + "," + y +
            "\n";
  }
  return text;
}

std::string style_lines(const Figure& figure) {
  std::vector<std::size_t> used;
  for (const Panel& panel : figure.panels) {
    for (const Curve& curve : panel.curves) {
      used.push_back(curve.style);
    }
  }
  std::ranges::sort(used);
  used.erase(std::unique(used.begin(), used.end()), used.end());
  std::string text;
  for (const std::size_t n : used) {
    text += "set style line " + std::to_string(n + 1) + " lc rgb '" + colours[n % colours.size()] +
            "' dt " + dashes[n % dashes.size()] + " lw 1.7 pt " +
            std::to_string(markers[n % markers.size()]) + " ps 0.5\n";
  }
  return text;
}

}  // namespace

std::string figure_data(const Figure& figure) {
  std::string text = "# Two empty lines end a block, and gnuplot's `index` counts them from 0.\n";
  std::size_t block = 0;
  const auto begin = [&](const Panel& panel, const Text& label, const std::string& third) {
    text += (block == 0 ? "# " : "\n\n# ") + std::to_string(block) + ": " +
            printable(panel.title.text + " | " + label.text) +
            "\n# columns: " + printable(panel.x.label.text + " | " + panel.y.label.text + third) +
            "\n";
    ++block;
  };
  for (const Panel& panel : figure.panels) {
    if (const auto& map = panel.map) {
      begin(panel, map->label, " | " + map->label.text);
      for (std::size_t n = 0; n < map->values.size(); ++n) {
        text += rounded(map->x[n / map->y.size()], 9) + "\t" +
                rounded(map->y[n % map->y.size()], 9) + "\t" + number(map->values[n]) + "\n";
      }
    }
    for (const Curve& curve : panel.curves) {
      const bool shaded = panel.shading && !curve.shade.empty();
      begin(panel, curve.label,
            shaded                ? " | " + panel.shading->label.text
            : curve.error.empty() ? ""
                                  : " | error");
      for (std::size_t n = 0; n < curve.x.size(); ++n) {
        text += rounded(curve.x[n], 9) + "\t" + rounded(curve.y[n], 7) +
                (shaded                ? "\t" + number(curve.shade[n])
                 : curve.error.empty() ? ""
                                       : "\t" + rounded(curve.error[n], 2)) +
                "\n";
      }
      text += curve.x.empty() ? "nan\tnan\n" : "";  // an empty block would not be counted
    }
  }
  return text;
}

std::string figure_script(const Figure& figure, Sheet sheet) {
  const Layout layout(figure, sheet);
  const std::string file = figure.name + (sheet == Sheet::phone ? ".phone" : "");
  constexpr double pixels = 96 / 2.54;
  std::string text =
      "# To redraw after an edit, run this in its folder: gnuplot " + figure.name + ".gp\n" +
      "reset\nset encoding utf8\ndata = '" + figure.name + ".dat'\n" + style_lines(figure) +
      "unset key\nset tics scale 0.5 front\nset errorbars 0\nset border lw 0.8\nset clip two\n"
      "set palette defined (0 '#440154', 1 '#3b528b', 2 '#21918c', 3 '#5ec962', 4 '#fde725')\n\n"
      "do for [kind in '" +
      (sheet == Sheet::phone ? "svg" : "svg pdf") + "'] {\n" +
      "if (kind eq 'svg') {\n  set terminal svg size " + rounded(layout.width * pixels, 4) + "," +
      rounded(layout.height * pixels, 5) + " dynamic font 'DejaVu Sans,11' background 'white'\n" +
      "} else {\n  set terminal pdfcairo size " + number(layout.width) + "cm," +
      number(layout.height) + "cm font 'DejaVu Sans,11.5' lw 1.2 dl 1.6\n}\n" + "set output '" +
      file + ".'.kind\nset multiplot\n";
  std::size_t block = 0;
  for (std::size_t n = 0; n < figure.panels.size(); ++n) {
    const Panel& panel = figure.panels[n];
    text += "\n" + margins(layout, n, panel.map || panel.shading);
    std::string lines = panel_lines(panel, block);
    if (n == 0) {
      lines.insert(lines.rfind("\nplot ") + 1, legend_lines(layout));
      lines += "unset label\n";
    }
    text += lines;
  }
  return text + "\nunset multiplot\nunset output\n}\n";
}

}  // namespace wallflow::framework
