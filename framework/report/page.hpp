// A report as plain data, and the files that it becomes. Every string is text, never markup.
#pragma once

#include <map>
#include <string>
#include <vector>

#include "report/figure.hpp"
#include "report/text_table.hpp"
#include "wallflow/plugin.hpp"

namespace wallflow::framework {

/// Its parts are shown in this order. One with nothing but a heading is left out.
struct Chapter {
  std::string heading;
  std::vector<std::string> paragraphs;
  std::vector<std::string> items;  ///< a list
  std::vector<Figure> figures;
  std::vector<TextTable> tables;
  std::string listing;        ///< shown verbatim
  bool alert = false;         ///< marks it as bad news
  bool leads = false;         ///< it is the result, so its tables come before its figures
  std::string replaces = {};  ///< how the warnings begin that it shows in a better way
};

struct Page {
  std::string title;
  std::string subtitle;
  std::vector<Chapter> chapters;
  bool links_to_figures = true;  ///< false if the page will stand with no figures/ beside it
};

struct ReportFiles {
  /// The bytes of report.html and figures/NAME.{dat,gp,svg,pdf}, by their path in a result folder.
  std::map<std::string, std::string> files;
  std::vector<std::string> warnings;
};

/// If gnuplot is missing or fails there is a warning, and all but the pictures is still made.
ReportFiles render(Page page);

/// The chapter that lists these papers.
Chapter citations_chapter(const std::vector<Reference>& citations);

}  // namespace wallflow::framework
