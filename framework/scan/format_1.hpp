// Reads the scans of format 1, whose lines are lists of texts. All of it is frozen.
#pragma once

#include <functional>

#include "scan/record.hpp"

namespace wallflow::framework::format_1 {

/// Each throws std::exception if the line is not one.
void read(std::string_view line, ScanHead& head);
void read(std::string_view line, InputRow& input);
void read(std::string_view line, Record& record);

/// The seal that it gave a scan of this recipe, these files and the first `size` of these rows.
std::string seal(const Recipe& recipe, const Texts& files, const Texts& names, std::size_t size,
                 const std::function<InputRow()>& next_row);

}  // namespace wallflow::framework::format_1
