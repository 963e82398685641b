# How every target of this project is compiled, and where it goes in the build tree.
set(CMAKE_CXX_STANDARD 20)
set(CMAKE_CXX_STANDARD_REQUIRED ON)
set(CMAKE_CXX_EXTENSIONS OFF)
set(CMAKE_CXX_SCAN_FOR_MODULES OFF)
set(CMAKE_EXPORT_COMPILE_COMMANDS ON)
set(CMAKE_POSITION_INDEPENDENT_CODE ON)
set(CMAKE_CXX_VISIBILITY_PRESET hidden)
set(CMAKE_VISIBILITY_INLINES_HIDDEN ON)
set(CMAKE_BUILD_RPATH_USE_ORIGIN ON)
set(CMAKE_INSTALL_RPATH "$ORIGIN/../lib")
set(CMAKE_INSTALL_RPATH_USE_LINK_PATH ON)

# The build tree has the layout of an installation, so the program finds its plugins the same way.
set(CMAKE_RUNTIME_OUTPUT_DIRECTORY ${PROJECT_BINARY_DIR}/bin)
set(CMAKE_LIBRARY_OUTPUT_DIRECTORY ${PROJECT_BINARY_DIR}/lib)
set(WALLFLOW_PLUGIN_DIR ${PROJECT_BINARY_DIR}/lib/wallflow/plugins)

# Designated initialisers leave members at their defaults on purpose.
add_compile_options(-Wall -Wextra -Wpedantic -Wshadow -Wno-missing-field-initializers
                    $<$<BOOL:${WALLFLOW_WERROR}>:-Werror>)
# Nothing reads errno or the floating-point flags, and keeping them stops loops from being vectorised.
add_compile_options(-fno-math-errno -fno-trapping-math -fopenmp-simd)
# Fused multiply-adds in the tuned loops. Their vector types never cross a library's boundary.
add_compile_options(-ffp-contract=fast -Wno-psabi)
# So that the linker can drop what a plugin or a library does not use of a static one.
add_compile_options(-ffunction-sections -fdata-sections)
# GCC 12 sees an overlap in "text" + std::string that is not there (its bug 105329).
add_compile_options($<$<CXX_COMPILER_ID:GNU>:-Wno-restrict>)
# Later ones take a reference for dangling if its function got any temporary, such as a name, and
# an empty std::optional for uninitialised.
if(CMAKE_CXX_COMPILER_ID STREQUAL "GNU" AND CMAKE_CXX_COMPILER_VERSION VERSION_GREATER_EQUAL 13)
  add_compile_options(-Wno-dangling-reference -Wno-maybe-uninitialized)
endif()

# Inside a project that names no kind of build, wallflow would be tens of times slower.
if(NOT CMAKE_BUILD_TYPE AND NOT CMAKE_CONFIGURATION_TYPES)
  add_compile_options(-O3)
endif()

# The Python beside the libraries: an active conda environment's if they are there, or the system's.
set(WALLFLOW_PYTHON_HINT /usr/bin)
if(DEFINED ENV{CONDA_PREFIX} AND EXISTS "$ENV{CONDA_PREFIX}/include/gsl")
  list(APPEND CMAKE_PREFIX_PATH "$ENV{CONDA_PREFIX}")
  set(WALLFLOW_PYTHON_HINT "$ENV{CONDA_PREFIX}/bin")
endif()
