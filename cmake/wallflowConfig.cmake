# find_package(wallflow) gives
#   wallflow_add_plugin(NAME SOURCE...)   builds a plugin
#   wallflow::sdk                         what a plugin links to
#   wallflow::framework                   what a program links to, for <wallflow/run.hpp>
#   wallflow::wallflow                    the command-line program
include("${CMAKE_CURRENT_LIST_DIR}/wallflowTargets.cmake")
include("${CMAKE_CURRENT_LIST_DIR}/WallflowPlugin.cmake")
