find_package(TBB REQUIRED)

file(GLOB_RECURSE sources CONFIGURE_DEPENDS *.cpp)
if(sources)
add_library(wallflow_framework SHARED ${sources})
add_library(wallflow::framework ALIAS wallflow_framework)
target_include_directories(wallflow_framework PUBLIC $<BUILD_INTERFACE:${CMAKE_CURRENT_SOURCE_DIR}>)
target_link_libraries(wallflow_framework PUBLIC wallflow::sdk PRIVATE wallflow_gsl TBB::tbb)
endif()
