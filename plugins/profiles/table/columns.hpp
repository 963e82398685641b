// Which columns of a wall's table are its fields, and in what units.
#pragma once

#include <string>
#include <vector>

#include "curve.hpp"
#include "wallflow/internal/table.hpp"
#include "wallflow/plugin.hpp"

namespace wallflow::profiles {

struct Field {
  std::string name;
  List values;            ///< in GeV, row by row
  bool has_unit = false;  ///< the table states it
};

/// Whether a column's name, in lower case, says that it is the Higgs.
bool names_higgs(const std::string& name);

/// z in 1/T, row by row.
List read_positions(const internal::Table& table, const Context& context);

/// The columns `wanted`, or if there are none every column that can be a field, the Higgs first.
std::vector<Field> read_fields(const internal::Table& table, const Context& context,
                               const std::vector<std::string>& wanted);

}  // namespace wallflow::profiles
