find_package(GSL REQUIRED)
find_package(PkgConfig REQUIRED)
pkg_check_modules(openblas REQUIRED IMPORTED_TARGET GLOBAL openblas)
pkg_check_modules(muparser REQUIRED IMPORTED_TARGET GLOBAL muparser)

# GSL without its own CBLAS, which would shadow OpenBLAS's.
add_library(wallflow_gsl INTERFACE)
target_include_directories(wallflow_gsl SYSTEM INTERFACE ${GSL_INCLUDE_DIRS})
target_link_libraries(wallflow_gsl INTERFACE PkgConfig::openblas ${GSL_LIBRARY})

file(GLOB_RECURSE sources CONFIGURE_DEPENDS src/*.cpp)
wallflow_merge_sources(sources)
add_library(wallflow_sdk SHARED ${sources})
add_library(wallflow::sdk ALIAS wallflow_sdk)
target_compile_features(wallflow_sdk PUBLIC cxx_std_20)
target_include_directories(wallflow_sdk PUBLIC $<BUILD_INTERFACE:${CMAKE_CURRENT_SOURCE_DIR}/include>
                           PRIVATE ${CMAKE_CURRENT_SOURCE_DIR})
target_link_libraries(wallflow_sdk PRIVATE wallflow_gsl PkgConfig::muparser)
set_target_properties(wallflow_sdk PROPERTIES CXX_VISIBILITY_PRESET hidden
                                              VISIBILITY_INLINES_HIDDEN ON EXPORT_NAME sdk)
