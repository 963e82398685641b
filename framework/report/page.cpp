#include "report/page.hpp"

#include <algorithm>
#include <set>

#include "base/strings.hpp"
#include "report/gnuplot.hpp"
#include "report/style.hpp"

namespace wallflow::framework {
namespace {

constexpr std::size_t most_panels = 8;  // which fill a sheet of paper
constexpr std::size_t most_figures = 100;
constexpr std::size_t most_open_rows = 12;

std::string escaped(std::string_view text) {
  std::string html;
  for (const char byte : text) {
    const bool special = std::string_view("&<>\"'").find(byte) != std::string_view::npos;
    html += !special      ? std::string(1, byte)
            : byte == '&' ? "&amp;"
            : byte == '<' ? "&lt;"
            : byte == '>' ? "&gt;"
                          : "&#" + std::to_string(static_cast<int>(byte)) + ";";
  }
  return html;
}

std::string element(const std::string& tag, const std::string& text,
                    const std::string& attributes = "") {
  return "<" + tag + attributes + ">" + escaped(printable(text)) + "</" + tag + ">";
}

/// As an image, an SVG can run no script and its ids meet no other figure's.
std::string data_url(const std::string& svg) {
  constexpr std::string_view digits =
      "ABCDEFGHIJKLMNOPQRSTUVWXYZabcdefghijklmnopqrstuvwxyz0123456789+/";
  std::string url = "data:image/svg+xml;base64,";
  for (std::size_t start = 0; start < svg.size(); start += 3) {
    const std::size_t count = std::min<std::size_t>(3, svg.size() - start);
    unsigned bits = 0;
    for (std::size_t n = 0; n < 3; ++n) {
      bits = bits << 8 | (n < count ? static_cast<unsigned char>(svg[start + n]) : 0U);
    }
    for (std::size_t n = 0; n < 4; ++n) {
      url += n <= count ? digits[bits >> (18 - 6 * n) & 63] : '=';
    }
  }
  return url;
}

/// Lower-case letters, digits and single underscores, unlike any name in `taken`.
std::string file_name(const std::string& wish, std::set<std::string>& taken) {
  std::string stem;
  for (const char byte : wish.substr(0, 60)) {
    const bool capital = byte >= 'A' && byte <= 'Z';
    if (capital || (byte >= 'a' && byte <= 'z') || (byte >= '0' && byte <= '9')) {
      stem += capital ? static_cast<char>(byte - 'A' + 'a') : byte;
    } else if (!stem.empty() && stem.back() != '_') {
      stem += '_';
    }
  }
  stem = stem.empty() ? "figure" : stem.substr(0, stem.find_last_not_of('_') + 1);
  std::string name = stem;
  for (int copy = 2; !taken.insert(name).second; ++copy) {
    name = stem + "_" + std::to_string(copy);
  }
  return name;
}

/// Splits figures that overflow a sheet, drops empty ones, and names their files.
std::vector<const Figure*> settle_figures(Page& page, std::vector<std::string>& warnings) {
  std::set<std::string> taken;
  std::vector<const Figure*> all;
  std::size_t dropped = 0;
  for (Chapter& chapter : page.chapters) {
    std::vector<Figure> settled;
    for (Figure& figure : chapter.figures) {
      for (std::size_t n = 0; n < figure.panels.size(); ++n) {
        if (n % most_panels == 0) {
          if (taken.size() == most_figures) {
            dropped += figure.panels.size() - n;
            break;
          }
          settled.push_back({file_name(figure.name, taken), figure.caption});
        }
        settled.back().panels.push_back(std::move(figure.panels[n]));
      }
    }
    chapter.figures = std::move(settled);
    for (const Figure& figure : chapter.figures) {
      all.push_back(&figure);
    }
  }
  if (dropped > 0) {
    warnings.push_back("a report holds at most " + std::to_string(most_figures) + " figures, so " +
                       std::to_string(dropped) + " panels are left out");
  }
  return all;
}

std::string folded(const std::string& summary, const std::string& html) {
  return "<details>" + element("summary", summary) + "\n" + html + "</details>\n";
}

std::string to_html(const TextTable& table) {
  const auto row = [&](const std::vector<std::string>& cells, const std::string& tag) {
    std::string html = "<tr>";
    for (std::size_t column = 0; column < cells.size(); ++column) {
      html += element(tag, cells[column], column < table.first_number ? " class=\"words\"" : "");
    }
    return html + "</tr>\n";
  };
  std::string html =
      "<div class=\"table\"><table><thead>" + row(table.header, "th") + "</thead><tbody>\n";
  for (const auto& cells : table.rows) {
    html += row(cells, "td");
  }
  html += "</tbody></table></div>\n";
  html += table.note.empty() ? "" : element("p", table.note, " class=\"note\"") + "\n";
  if (table.folded || table.rows.size() > most_open_rows) {
    return folded((table.title.empty() ? "Table" : table.title) + " (" +
                      std::to_string(table.rows.size()) + " rows)",
                  html);
  }
  return table.title.empty() ? html : element("h3", table.title) + html;
}

std::string to_html(const Figure& figure, const Drawing& drawing, std::size_t number, bool linked) {
  std::string html = "<figure id=\"figure-" + figure.name + "\"" +
                     (figure.panels.size() == 1 ? " class=\"single\">" : ">");
  // The style sheet shows one of the two. A <picture> would keep the phone's when it is printed.
  for (const auto& [svg, kind] :
       {std::pair{&drawing.svg, drawing.phone_svg.empty() ? "only" : "wide"},
        {&drawing.phone_svg, "narrow"}}) {
    if (!svg->empty()) {
      html += std::string("<img class=\"") + kind + "\" alt=\"" +
              escaped(printable(figure.caption)) + "\" src=\"" + data_url(*svg) + "\">";
    }
  }
  html += "\n<figcaption>" + element("b", "Figure " + std::to_string(number) + ".") + " " +
          escaped(printable(figure.caption)) + " <span class=\"files\">";
  const auto link = [&](const char* ending, const char* words) {
    html +=
        linked ? element("a", words, " href=\"figures/" + figure.name + ending + "\"") + " " : "";
  };
  if (!drawing.svg.empty()) {
    link(".svg", "SVG");
    link(".pdf", "PDF");
  }
  link(".dat", "data");
  link(".gp", "script");
  return html + "</span></figcaption></figure>\n";
}

/// `drawn` counts the page's figures so far.
std::string to_html(const Chapter& chapter, const std::vector<Drawing>& drawings,
                    std::size_t& drawn, bool linked) {
  std::string html;
  for (const std::string& paragraph : chapter.paragraphs) {
    html += element("p", paragraph) + "\n";
  }
  if (!chapter.items.empty()) {
    html += "<ul>\n";
    for (const std::string& item : chapter.items) {
      html += element("li", item) + "\n";
    }
    html += "</ul>\n";
  }
  std::string figures;
  for (const Figure& figure : chapter.figures) {
    figures += to_html(figure, drawings[drawn], drawn + 1, linked);
    ++drawn;
  }
  std::string tables;
  for (const TextTable& table : chapter.tables) {
    tables += table.rows.empty() ? "" : to_html(table);
  }
  html += chapter.leads ? tables + figures : figures + tables;
  return chapter.listing.empty()
             ? html
             : html + folded("Show it", "<pre>" + escaped(chapter.listing) + "</pre>\n");
}

}  // namespace

ReportFiles render(Page page) {
  ReportFiles report;
  const std::vector<const Figure*> figures = settle_figures(page, report.warnings);
  const Drawings drawn = draw(figures);
  if (!drawn.problem.empty()) {
    report.warnings.push_back(drawn.problem +
                              ". The report lacks pictures, but has its numbers, and figures/ has "
                              "their data and scripts");
  }
  for (std::size_t n = 0; n < figures.size(); ++n) {
    const Drawing& drawing = drawn.drawings[n];
    for (const auto& [ending, bytes] : {std::pair{".dat", &drawing.data},
                                        {".gp", &drawing.script},
                                        {".svg", &drawing.svg},
                                        {".pdf", &drawing.pdf}}) {
      if (!bytes->empty()) {
        report.files["figures/" + figures[n]->name + ending] = *bytes;
      }
    }
  }

  std::string contents;
  std::string body;
  std::size_t count = 0;
  for (std::size_t n = 0; n < page.chapters.size(); ++n) {
    const Chapter& chapter = page.chapters[n];
    const std::string html = to_html(chapter, drawn.drawings, count, page.links_to_figures);
    if (!html.empty()) {
      const std::string id = "part-" + std::to_string(n);
      contents += element("a", chapter.heading,
                          " href=\"#" + id + (chapter.alert ? "\" class=\"alert\"" : "\"")) +
                  "\n";
      body += "<section id=\"" + id + (chapter.alert ? "\" class=\"alert\">" : "\">");
      body += element("h2", chapter.heading) + "\n" + html + "</section>\n";
    }
  }
  std::string html = std::string(page_head) + element("title", page.title) + "</head>\n<body>\n" +
                     element("h1", page.title) + element("p", page.subtitle, " class=\"note\"") +
                     "\n<nav>" + contents + "</nav>\n";
  for (const std::string& warning : report.warnings) {
    html += element("p", warning + ".", " class=\"alert\"");
  }
  report.files["report.html"] = html + body + "</body>\n</html>\n";
  return report;
}

Chapter citations_chapter(const std::vector<Reference>& citations) {
  Chapter chapter{.heading = "Citations"};
  for (const Reference& paper : citations) {
    chapter.items.push_back(internal::replace_all(paper.authors, " and ", "; ") + ": “" +
                            paper.title + "” (" + std::to_string(paper.year) + ")" +
                            (paper.arxiv.empty() ? "" : ", arXiv:" + paper.arxiv));
  }
  return chapter;
}

}  // namespace wallflow::framework
