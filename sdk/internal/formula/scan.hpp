// A formula's numbers, names and signs, checked before its grammar is read.
#pragma once

#include <map>
#include <set>
#include <string>

#include "program.hpp"

namespace wallflow::internal {

/// A formula as muParser wants it, and the names in it.
struct Scanned {
  std::string text;
  std::map<std::string, const Function*> functions;
  std::set<std::string> names;
};

/// Throws InputError.
Scanned scan(const std::string& typed);

bool is_name_part(char c);
/// The length of the number that `text` starts with, its exponent included.
std::size_t number_length(const char* text);

}  // namespace wallflow::internal
