# Each KIND/NAME.cpp, and each folder KIND/NAME/, is one plugin: the library KIND_NAME.so.
# Code that the plugins of one kind share is in KIND/common/.
add_custom_target(wallflow_plugins ALL)

foreach(kind species amplitudes profiles strategies models)
  set(libraries wallflow_gsl)
  file(GLOB shared CONFIGURE_DEPENDS ${kind}/common/*.cpp)
  if(shared)
    add_library(wallflow_${kind}_common STATIC ${shared})
    target_link_libraries(wallflow_${kind}_common PUBLIC wallflow::sdk wallflow_gsl)
    set_target_properties(wallflow_${kind}_common PROPERTIES CXX_VISIBILITY_PRESET hidden
                                                             VISIBILITY_INLINES_HIDDEN ON)
    list(APPEND libraries wallflow_${kind}_common)
  endif()

  file(GLOB entries CONFIGURE_DEPENDS LIST_DIRECTORIES true ${kind}/*)
  foreach(entry ${entries})
    get_filename_component(name ${entry} NAME_WE)
    file(GLOB sources CONFIGURE_DEPENDS ${kind}/${name}.cpp ${kind}/${name}/*.cpp)
    if(name STREQUAL "common" OR NOT sources)
      continue()
    endif()
    set(target wallflow_${kind}_${name})
    wallflow_add_plugin(${target} ${sources})
    target_link_libraries(${target} PRIVATE ${libraries})
    set_target_properties(${target} PROPERTIES OUTPUT_NAME ${kind}_${name}
                                               LIBRARY_OUTPUT_DIRECTORY ${WALLFLOW_PLUGIN_DIR})
    set_property(TARGET ${target} PROPERTY INSTALL_RPATH "$ORIGIN/../..")
    install(TARGETS ${target} LIBRARY DESTINATION lib/wallflow/plugins)
    add_dependencies(wallflow_plugins ${target})
  endforeach()
endforeach()

find_package(nlohmann_json REQUIRED)
target_link_libraries(wallflow_amplitudes_wallgo PRIVATE nlohmann_json::nlohmann_json)
