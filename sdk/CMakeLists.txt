find_package(GSL REQUIRED)
find_package(Iconv REQUIRED)
find_package(PkgConfig REQUIRED)
pkg_check_modules(openblas REQUIRED IMPORTED_TARGET GLOBAL openblas)
pkg_check_modules(muparser REQUIRED IMPORTED_TARGET GLOBAL muparser)

# GSL without its own CBLAS, which would shadow OpenBLAS's.
add_library(wallflow_gsl INTERFACE)
target_include_directories(wallflow_gsl SYSTEM INTERFACE ${GSL_INCLUDE_DIRS})
target_link_libraries(wallflow_gsl INTERFACE PkgConfig::openblas ${GSL_LIBRARY})

# What only wallflow's own code shares. Each user takes a hidden copy of the parts that it needs.
file(GLOB_RECURSE internal CONFIGURE_DEPENDS internal/*.cpp)
wallflow_merge_sources(internal)
add_library(wallflow_sdk_internal STATIC ${internal})
target_include_directories(wallflow_sdk_internal PUBLIC include PRIVATE .)
target_link_libraries(wallflow_sdk_internal PRIVATE wallflow_gsl PkgConfig::muparser Iconv::Iconv)
target_link_options(wallflow_sdk_internal INTERFACE LINKER:--exclude-libs,ALL LINKER:--gc-sections)

file(GLOB sources CONFIGURE_DEPENDS src/*.cpp)
wallflow_merge_sources(sources)
add_library(wallflow_sdk SHARED ${sources})
target_compile_features(wallflow_sdk PUBLIC cxx_std_20)
target_include_directories(wallflow_sdk PUBLIC $<BUILD_INTERFACE:${CMAKE_CURRENT_SOURCE_DIR}/include>
                           PRIVATE .)
target_link_libraries(wallflow_sdk PRIVATE wallflow_sdk_internal wallflow_gsl)
wallflow_publish(sdk)
