find_package(Boost 1.74 REQUIRED)
find_package(CLI11 REQUIRED)
find_package(nlohmann_json REQUIRED)
find_package(spdlog REQUIRED)
find_package(TBB REQUIRED)
find_package(tomlplusplus REQUIRED)
find_package(PkgConfig REQUIRED)
pkg_search_module(hdf5 REQUIRED IMPORTED_TARGET hdf5-serial hdf5)

file(GLOB_RECURSE sources CONFIGURE_DEPENDS *.cpp)
file(GLOB commands CONFIGURE_DEPENDS cli/*.cpp)
list(REMOVE_ITEM sources ${commands} ${CMAKE_CURRENT_SOURCE_DIR}/scan/mpi/module.cpp)

# Code that runs once a recipe takes far longer to optimise fully than it ever takes to run.
file(GLOB light CONFIGURE_DEPENDS library/*.cpp loader/*.cpp output/*.cpp recipe/*.cpp
     results/*.cpp report/*.cpp setup/*.cpp scan/*.cpp)
list(FILTER light EXCLUDE REGEX "setup/problem.cpp$")
list(REMOVE_ITEM sources ${light})
foreach(list sources light commands)
  wallflow_merge_sources(${list})
endforeach()
set_source_files_properties(${light} ${commands} PROPERTIES COMPILE_OPTIONS $<$<CONFIG:Release>:-O1>)

add_library(wallflow_framework SHARED ${sources} ${light})
add_library(wallflow::framework ALIAS wallflow_framework)
target_include_directories(wallflow_framework
                           PUBLIC $<BUILD_INTERFACE:${CMAKE_CURRENT_SOURCE_DIR}/include>
                           PRIVATE ${CMAKE_CURRENT_SOURCE_DIR})
target_compile_definitions(wallflow_framework PRIVATE WALLFLOW_VERSION="${PROJECT_VERSION}")
target_link_libraries(wallflow_framework PUBLIC wallflow::sdk
                      PRIVATE wallflow_gsl Boost::headers nlohmann_json::nlohmann_json
                              PkgConfig::hdf5 spdlog::spdlog TBB::tbb tomlplusplus::tomlplusplus
                              ${CMAKE_DL_LIBS})
target_compile_options(wallflow_framework PRIVATE -fno-semantic-interposition)
target_link_options(wallflow_framework PRIVATE LINKER:--no-undefined)
set_target_properties(wallflow_framework PROPERTIES VISIBILITY_INLINES_HIDDEN ON
                                                    EXPORT_NAME framework)

# For the program, the tests and the Python module, which also use the headers that are not public.
add_library(wallflow_internals INTERFACE)
target_include_directories(wallflow_internals INTERFACE ${CMAKE_CURRENT_SOURCE_DIR})
target_compile_definitions(wallflow_internals INTERFACE WALLFLOW_VERSION="${PROJECT_VERSION}")
target_link_libraries(wallflow_internals INTERFACE wallflow::framework)

add_executable(wallflow ${commands})
target_link_libraries(wallflow PRIVATE wallflow_internals CLI11::CLI11)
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
  add_library(wallflow_mpi MODULE scan/mpi/module.cpp)
  target_include_directories(wallflow_mpi PRIVATE ${CMAKE_CURRENT_SOURCE_DIR})
  target_link_libraries(wallflow_mpi PRIVATE MPI::MPI_CXX)
  set_target_properties(wallflow_mpi PROPERTIES PREFIX "" OUTPUT_NAME mpi LIBRARY_OUTPUT_DIRECTORY
                                                ${PROJECT_BINARY_DIR}/lib/wallflow)
  install(TARGETS wallflow_mpi LIBRARY DESTINATION lib/wallflow)
  add_dependencies(wallflow wallflow_mpi)
endif()
