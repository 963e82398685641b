cmake_minimum_required(VERSION 3.25)
project(wallflow VERSION 0.1.0 LANGUAGES C CXX
        DESCRIPTION "The friction on a bubble wall, from the Boltzmann equation")

option(WALLFLOW_TESTS "Build the tests and the benchmark" ${PROJECT_IS_TOP_LEVEL})
option(WALLFLOW_MPI "Let scans run under mpirun, if MPI is found" ON)
option(WALLFLOW_PYTHON "Build the Python package, if pybind11 is found" ${PROJECT_IS_TOP_LEVEL})
option(WALLFLOW_WERROR "Treat compiler warnings as errors" OFF)

if(PROJECT_IS_TOP_LEVEL AND NOT CMAKE_BUILD_TYPE AND NOT CMAKE_CONFIGURATION_TYPES)
  set(CMAKE_BUILD_TYPE Release CACHE STRING "The kind of build" FORCE)
endif()

include(cmake/Settings.cmake)
include(cmake/MergeSources.cmake)
include(cmake/Publish.cmake)
include(sdk/cmake/WallflowPlugin.cmake)

# All that a user needs, and no test.
add_custom_target(wallflow_product)

add_subdirectory(sdk)
add_subdirectory(plugins)
add_subdirectory(framework)
if(WALLFLOW_PYTHON)
  add_subdirectory(python)
endif()

include(cmake/Install.cmake)

if(WALLFLOW_TESTS)
  enable_testing()
  add_subdirectory(tests)
endif()
