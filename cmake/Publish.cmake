# The libraries' SOVERSION is the plugins' ABI version: both change when a public layout does.
set(abi_header ${PROJECT_SOURCE_DIR}/sdk/include/wallflow/plugin.hpp)
set_property(DIRECTORY APPEND PROPERTY CMAKE_CONFIGURE_DEPENDS ${abi_header})
file(STRINGS ${abi_header} abi_line REGEX " abi_version = [0-9]+")
string(REGEX REPLACE ".* = ([0-9]+).*" "\\1" WALLFLOW_ABI "${abi_line}")

# Makes the shared library wallflow_NAME the public wallflow::NAME.
function(wallflow_publish name)
  set(exports ${PROJECT_SOURCE_DIR}/cmake/exports.map)
  add_library(wallflow::${name} ALIAS wallflow_${name})
  target_link_options(wallflow_${name} PRIVATE LINKER:--no-undefined
                                               LINKER:--version-script=${exports})
  set_target_properties(wallflow_${name} PROPERTIES EXPORT_NAME ${name} SOVERSION ${WALLFLOW_ABI}
                                                    LINK_DEPENDS ${exports})
endfunction()
