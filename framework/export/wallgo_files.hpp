// The collision files that WallGo loads.
#pragma once

#include <cstddef>
#include <string>
#include <vector>

#include "io/folder.hpp"
#include "setup/plan.hpp"

namespace wallflow::framework {

/// The name of each file, below the output folder. Throws InputError if WallGo cannot take the
/// recipe's physics, and adds a warning for each label that a file's name cannot hold.
std::vector<std::string> wallgo_file_names(const Plan& plan, std::vector<std::string>& warnings);

/// Stages those files, for WallGo's momentum grid of size `basis`.
void add_wallgo_files(const Plan& plan, std::size_t basis, OutputFolder& folder);

}  // namespace wallflow::framework
