#include "scan/ranks.hpp"

#include <dlfcn.h>

#include <cmath>
#include <cstdlib>

#include "base/files.hpp"
#include "base/limits.hpp"
#include "base/strings.hpp"

namespace wallflow::framework {

Launch find_launch() {
  const auto number = [](const char* variable) {
    const char* text = std::getenv(variable);
    return number_in(text != nullptr ? text : "");
  };
  // Inside a job mpirun starts through srun, so its own count comes first. A batch script has
  // SLURM_NTASKS too, but is in no step.
  for (const auto& [size, rank] :
       {std::pair{"OMPI_COMM_WORLD_SIZE", "OMPI_COMM_WORLD_RANK"},
        {"PMI_SIZE", "PMI_RANK"},
        {"SLURM_STEP_NUM_TASKS", "SLURM_PROCID"},
        {number("SLURM_STEP_ID") >= 0 ? "SLURM_NTASKS" : "", "SLURM_PROCID"}}) {
    if (number(rank) >= 0 && number(rank) < number(size) && number(size) < 1e7) {
      const double cores = std::fmin(std::fmax(number("SLURM_CPUS_PER_TASK"), 1), limits::threads);
      return {static_cast<std::size_t>(number(rank)), static_cast<std::size_t>(number(size)), size,
              static_cast<int>(cores)};
    }
  }
  return {};
}

std::unique_ptr<Ranks> join_ranks(const Launch& launch) {
  // Under Slurm an MPI may end the program where it does not fit, so there it is never tried.
  if (launch.size == 1 || launch.counted_by.starts_with("SLURM")) {
    return nullptr;
  }
  const std::filesystem::path file = installation() / "lib" / "wallflow" / "mpi.so";
  // Global, because Open MPI's own modules look for its symbols there.
  void* module = dlopen(file.c_str(), RTLD_NOW | RTLD_GLOBAL);
  void* entry = module != nullptr ? dlsym(module, "wallflow_join_ranks") : nullptr;
  std::unique_ptr<Ranks> ranks(
      entry != nullptr ? reinterpret_cast<Ranks* (*)(const char*)>(entry)(launch.counted_by.c_str())
                       : nullptr);
  return ranks && ranks->size() > 1 ? std::move(ranks) : nullptr;
}

}  // namespace wallflow::framework
