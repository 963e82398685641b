// Units as people spell them: in a column's name, in a row of their own, and in a remark.
#pragma once

#include <functional>
#include <initializer_list>
#include <span>
#include <string>
#include <string_view>
#include <vector>

#include "wallflow/internal/table.hpp"

namespace wallflow::internal {

bool among(std::string_view word, std::initializer_list<std::string_view> words);

/// It can be nothing but a unit.
bool surely_unit(std::string_view word);
/// T, say, which may also be a column or a word.
bool maybe_unit(std::string_view word);

/// One spelling for each unit: "gev-1" for 1/GeV, [GeV^-1] and GeV⁻¹, and "1" for a pure number.
std::string plain_unit(std::string_view spelt);

/// `is_column` tells the arguments in "V(phi,T)" from the unit in "phi(GeV)".
Table::Heading split_heading(std::string_view name,
                             const std::function<bool(std::string_view)>& is_column = {});

/// Whether these cells are the columns' units, and so no row of values.
bool are_units(std::span<const std::string> cells);

struct RemarkUnits {
  std::vector<std::string> of_column;  ///< empty where the remark gives none
  bool listed = false;                 ///< the remark is nothing but a unit for each column
  std::string unusual = {};  ///< a unit other than the defaults, which some column must then have
};

/// Reads "1/GeV GeV", "units: z [1/GeV], phi [GeV]" and "phi and T in TeV".
RemarkUnits units_in_remark(std::string_view text, std::span<const Table::Heading> columns);

}  // namespace wallflow::internal
