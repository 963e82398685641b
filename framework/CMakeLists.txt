# Its headers alone, which come with no CMake package.
find_path(Boost_INCLUDE_DIR boost/version.hpp REQUIRED)
find_package(CLI11 REQUIRED)
find_package(nlohmann_json REQUIRED)
find_package(spdlog REQUIRED)
find_package(TBB REQUIRED)
find_package(tomlplusplus REQUIRED)
find_package(PkgConfig REQUIRED)
pkg_search_module(hdf5 REQUIRED IMPORTED_TARGET hdf5-serial hdf5)

file(GLOB_RECURSE light CONFIGURE_DEPENDS RELATIVE ${CMAKE_CURRENT_SOURCE_DIR} *.cpp)
# Moves the sources that match PATTERN from `light` to the variable LIST.
macro(take_sources list pattern)
  set(${list} ${light})
  list(FILTER ${list} INCLUDE REGEX "${pattern}")
  list(FILTER light EXCLUDE REGEX "${pattern}")
endmacro()
take_sources(mpi_module "/mpi/")
take_sources(commands "^cli/|/startup.cpp$")
# The rest runs once a recipe, and takes far longer to optimise fully than it ever takes to run.
take_sources(heavy "^(physics|export|base)/|/problem.cpp$")
foreach(list heavy light commands)
  list(TRANSFORM ${list} PREPEND ${CMAKE_CURRENT_SOURCE_DIR}/)
  wallflow_merge_sources(${list})
endforeach()
set_source_files_properties(${light} ${commands} PROPERTIES COMPILE_OPTIONS $<$<CONFIG:Release>:-O1>)

add_library(wallflow_objects OBJECT ${heavy} ${light})
target_include_directories(wallflow_objects PUBLIC . include)
target_include_directories(wallflow_objects SYSTEM PRIVATE ${Boost_INCLUDE_DIR})
target_compile_definitions(wallflow_objects PUBLIC WALLFLOW_VERSION="${PROJECT_VERSION}")
target_link_libraries(wallflow_objects PUBLIC wallflow_sdk_internal wallflow::sdk
                      PRIVATE wallflow_gsl nlohmann_json::nlohmann_json
                              PkgConfig::hdf5 spdlog::spdlog TBB::tbb tomlplusplus::tomlplusplus
                              ${CMAKE_DL_LIBS})

# The whole framework, for the program, the tests and the Python module. Each holds it in place of
# the shared library, never beside it, so that there is one stop request and one logger.
add_library(wallflow_internals INTERFACE)
target_link_libraries(wallflow_internals INTERFACE $<TARGET_OBJECTS:wallflow_objects>
                                                   wallflow_objects)

# For other programs: <wallflow/run.hpp> and no more.
add_library(wallflow_framework SHARED)
target_include_directories(wallflow_framework
                           PUBLIC $<BUILD_INTERFACE:${CMAKE_CURRENT_SOURCE_DIR}/include>)
target_link_libraries(wallflow_framework PRIVATE wallflow_objects PUBLIC wallflow::sdk)
wallflow_publish(framework)
add_dependencies(wallflow_product wallflow_framework)

# The command line, with main. A test may link to it, and add sources of its own.
add_library(wallflow_cli OBJECT ${commands})
target_link_libraries(wallflow_cli PUBLIC wallflow_internals PRIVATE CLI11::CLI11)

add_executable(wallflow)
target_link_libraries(wallflow PRIVATE wallflow_cli)
add_dependencies(wallflow wallflow_plugins)
add_dependencies(wallflow_product wallflow)
add_executable(wallflow::wallflow ALIAS wallflow)
if(NOT PROJECT_IS_TOP_LEVEL)
  # A program that links to the framework needs the plugins when it runs.
  add_dependencies(wallflow_framework wallflow_plugins)
endif()

# MPI is in a module of its own, so that only a scan under mpirun pays for loading it.
if(WALLFLOW_MPI)
  set(MPI_CXX_SKIP_MPICXX ON)
  find_package(MPI COMPONENTS CXX)
endif()
if(WALLFLOW_MPI AND MPI_CXX_FOUND)
  add_library(wallflow_mpi MODULE ${mpi_module})
  target_include_directories(wallflow_mpi PRIVATE ${CMAKE_CURRENT_SOURCE_DIR})
  target_link_libraries(wallflow_mpi PRIVATE MPI::MPI_CXX)
  set_target_properties(wallflow_mpi PROPERTIES PREFIX "" OUTPUT_NAME mpi LIBRARY_OUTPUT_DIRECTORY
                                                ${PROJECT_BINARY_DIR}/lib/wallflow)
  set_property(TARGET wallflow_mpi PROPERTY CXX_VISIBILITY_PRESET default)
  install(TARGETS wallflow_mpi LIBRARY DESTINATION lib/wallflow)
  add_dependencies(wallflow wallflow_mpi)
endif()
