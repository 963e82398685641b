#include "export/wallgo_files.hpp"

#include <algorithm>
#include <cmath>

#include "base/strings.hpp"
#include "export/collision_tensor.hpp"
#include "io/archive.hpp"
#include "physics/collisions/assembly.hpp"
#include "setup/problem.hpp"

namespace wallflow::framework {
namespace {

std::vector<SpeciesInfo> perturbed(const Case& one) {
  std::vector<SpeciesInfo> species;
  for (const PreparedSpecies* prepared : solving_order(one)) {
    if (prepared->info.perturbed) {
      species.push_back(prepared->in_collisions());
    }
  }
  return species;
}

/// WallGo puts a particle's name into a file's as it is.
std::string file_safe(std::string label) {
  for (char& byte : label) {
    const bool letter = (byte >= 'a' && byte <= 'z') || (byte >= 'A' && byte <= 'Z') ||
                        static_cast<unsigned char>(byte) >= 0x80;
    const bool sign = (byte == '+' || byte == '-') && &byte != label.data();
    byte = letter || sign || (byte >= '0' && byte <= '9') ? byte : '_';
  }
  return label;
}

std::string file_name(const Plan& plan, const Case& one, const SpeciesInfo& a,
                      const SpeciesInfo& b) {
  return (plan.cases.size() > 1 ? file_safe(one.label) + "/" : "") + "collisions_" +
         file_safe(a.label) + "_" + file_safe(b.label) + ".hdf5";
}

std::string file_bytes(const std::string& name, std::size_t basis, std::vector<double> values) {
  if (!std::ranges::all_of(values, [](double value) { return std::isfinite(value); })) {
    throw Failure("not_finite", "the collision term of " + name + " is not finite");
  }
  return Archive::write([&](Archive& archive) {
    archive.group("metadata", [&](Archive& metadata) {
      int size = static_cast<int>(basis);
      std::string type = "Chebyshev";
      std::string integrator = "wallflow " WALLFLOW_VERSION;
      metadata.value("Basis Size", size);
      metadata.value("Basis Type", type);
      metadata.value("Integrator", integrator);
    });
    Array data{name, "T^2", std::vector<std::size_t>(4, basis - 1), std::move(values)};
    archive.dataset(data);
  });
}

}  // namespace

std::vector<std::string> wallgo_file_names(const Plan& plan, std::vector<std::string>& warnings) {
  std::vector<std::string> names;
  for (const Case& one : plan.cases) {
    if (one.failure) {
      throw Failure(*one.failure);
    }
    const std::string in_case = plan.cases.size() > 1 ? " in case " + printable(one.label) : "";
    if (one.collisions->kinematics() == Kinematics::paper) {
      throw RecipeError(plan.origin, "collisions.kinematics is \"paper\"" + in_case +
                                         ", but WallGo has no such mismatch: use \"massless\"");
    }
    if (one.collisions->kinematics() == Kinematics::massive) {
      throw RecipeError(plan.origin, "collisions.kinematics is \"massive\"" + in_case +
                                         ", but WallGo's files hold one operator for the whole "
                                         "wall: use \"massless\"");
    }
    if (one.collisions->groups().empty()) {
      throw RecipeError(plan.origin,
                        "no process acts on a perturbed species" + in_case + ": nothing to export");
    }
    const std::vector<SpeciesInfo> species = perturbed(one);
    for (const SpeciesInfo& a : species) {
      if (file_safe(a.label) != a.label) {
        warnings.push_back("in WallGo, name the species '" + printable(a.label) + "' '" +
                           file_safe(a.label) + "'");
      }
      for (const SpeciesInfo& b : species) {
        names.push_back(file_name(plan, one, a, b));
      }
    }
  }
  std::vector<std::string> sorted = names;
  std::ranges::sort(sorted);
  if (const auto twice = std::ranges::adjacent_find(sorted); twice != sorted.end()) {
    throw RecipeError(plan.origin, "two files would be named " + *twice + ": change a label");
  }
  return names;
}

void add_wallgo_files(const Plan& plan, std::size_t basis, OutputFolder& folder) {
  const internal::SerialBlas serial;
  const Resolution resolution{.radial = Resolution::max_radial, .angular = 32, .refinement = 2};
  for (const Case& one : plan.cases) {
    const std::vector<SpeciesInfo> species = perturbed(one);
    const auto& assembly = dynamic_cast<const Assembly&>(*one.collisions);
    const Rates rates = assembly.two_to_two(resolution);
    const CollisionTensor tensor(species, rates, resolution.radial, resolution.angular, basis);
    for (std::size_t a = 0; a < species.size(); ++a) {
      std::vector<std::vector<double>> blocks;
      for (std::size_t b = 0; b < species.size(); ++b) {
        blocks.push_back(tensor.block(a, b));
      }
      add_splittings(assembly.splittings(), species, a, basis, blocks);
      for (std::size_t b = 0; b < species.size(); ++b) {
        folder.add(file_name(plan, one, species[a], species[b]),
                   file_bytes(file_safe(species[a].label) + ", " + file_safe(species[b].label),
                              basis, std::move(blocks[b])));
      }
    }
  }
}

}  // namespace wallflow::framework
