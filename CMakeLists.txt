cmake_minimum_required(VERSION 3.25)
project(wallflow VERSION 0.2.0 LANGUAGES C CXX
        DESCRIPTION "From a model to its bubble wall's speed and its gravitational waves")

set(can_test OFF)
if(PROJECT_IS_TOP_LEVEL)
  find_package(doctest QUIET)
  set(can_test ${doctest_FOUND})
endif()
option(WALLFLOW_TESTS "Build the tests and the benchmark" ${can_test})
option(WALLFLOW_MPI "Let the ranks of a scan talk through MPI, if it is found" ON)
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
