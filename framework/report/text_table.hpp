// A table of plain text, for the terminal or the page.
#pragma once

#include <cstddef>
#include <string>
#include <vector>

namespace wallflow::framework {

struct TextTable {
  std::string title;
  std::vector<std::string> header;
  std::vector<std::vector<std::string>> rows;
  std::string note;
  /// The columns before this one hold words and are set to the left, the rest to the right.
  std::size_t first_number = 0;
  bool folded = false;  ///< on a page, as a long one always is
};

/// Aligned columns, with an empty line between tables.
std::string to_text(const std::vector<TextTable>& tables);

/// The number of characters in UTF-8 text.
std::size_t characters(const std::string& text);

}  // namespace wallflow::framework
