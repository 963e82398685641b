// Any flat table on a screen or a page, from the roles of its columns.
#pragma once

#include <cstddef>
#include <string>
#include <vector>

#include "data/results.hpp"
#include "report/page.hpp"

namespace wallflow::framework {

/// value/reference − 1 in percent. NaN if there is nothing to measure from.
double deviation(double value, double reference);
/// "+12.3%", or nothing for NaN.
std::string percent(double deviation);
/// "kappa", or "driving_pressure (T⁴)".
std::string heading_of(const Column& column);

/// Puts words and symbols for the headings of these columns, in each of the page's tables.
void put_titles(Page& page, const Schema& flat);

/// The first rows: their keys, value, error and status. With `every_column`, the others too.
TextTable overview(const Table& flat, bool every_column = false);

/// A fixed scatter of about `wanted` of the rows. Every n-th would pick one slice of a regular
/// grid.
bool in_sample(std::size_t row, std::size_t rows, std::size_t wanted);

/// The value against each key that varies, with a curve for each strategy and for each table.
Figure against_keys(const std::string& name, const std::vector<Named<Table>>& tables);

/// Each row beside its like in the first table.
TextTable side_by_side(const std::string& title, const std::vector<Named<Table>>& tables);

}  // namespace wallflow::framework
