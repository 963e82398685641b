#include "scan/ranks.hpp"

#include <dlfcn.h>

#include <cstdlib>

#include "base/files.hpp"
#include "wallflow/errors.hpp"

namespace wallflow::framework {

std::unique_ptr<Ranks> join_ranks() {
  const char* size = std::getenv("OMPI_COMM_WORLD_SIZE");
  if (size == nullptr || std::string(size) == "1") {
    return nullptr;
  }
  const std::filesystem::path file = installation() / "lib" / "wallflow" / "mpi.so";
  if (!exists(file)) {
    throw InputError("this wallflow was built without MPI; use --shard, or build it with Open MPI");
  }
  // Global, because Open MPI's own modules look for its symbols there.
  void* module = dlopen(file.c_str(), RTLD_NOW | RTLD_GLOBAL);
  void* entry = module != nullptr ? dlsym(module, "wallflow_join_ranks") : nullptr;
  if (entry == nullptr) {
    throw Failure("no_mpi", dlerror());
  }
  return std::unique_ptr<Ranks>(reinterpret_cast<Ranks* (*)()>(entry)());
}

}  // namespace wallflow::framework
