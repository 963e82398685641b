# wallflow_add_plugin(NAME SOURCE...) builds NAME.so, which wallflow can load.
function(wallflow_add_plugin name)
  add_library(${name} MODULE ${ARGN})
  target_link_libraries(${name} PRIVATE wallflow::sdk)
  # A missing symbol is then an error when the plugin is built, not when it is loaded.
  target_link_options(${name} PRIVATE LINKER:--no-undefined)
  set_target_properties(${name} PROPERTIES PREFIX "" CXX_VISIBILITY_PRESET hidden
                                           VISIBILITY_INLINES_HIDDEN ON CXX_SCAN_FOR_MODULES OFF)
endfunction()
