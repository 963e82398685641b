# The Python package. Like the rest, it has the same place in the build tree as in an installation.
set(WALLFLOW_PYTHON_DIR lib/python3/dist-packages/wallflow CACHE STRING
    "The Python package's folder, below the installation's prefix")

find_program(Python_EXECUTABLE python3 HINTS ${WALLFLOW_PYTHON_HINT})
find_package(Python 3.9 COMPONENTS Interpreter Development.Module)
if(Python_FOUND)
  find_package(pybind11 CONFIG)
endif()
if(NOT pybind11_FOUND)
  message(WARNING "The Python package is not built: it needs Python's headers and pybind11")
  return()
endif()

set(package ${PROJECT_BINARY_DIR}/${WALLFLOW_PYTHON_DIR})
file(RELATIVE_PATH libraries ${package} ${PROJECT_BINARY_DIR}/lib)

Python_add_library(wallflow_python MODULE WITH_SOABI src/core.cpp)
target_link_libraries(wallflow_python PRIVATE wallflow_internals pybind11::headers)
# The potential's keys are those of the models that ship.
target_include_directories(wallflow_python PRIVATE ${PROJECT_SOURCE_DIR}/plugins)
target_compile_options(wallflow_python PRIVATE $<$<CONFIG:Release>:-O1>)
set_target_properties(wallflow_python PROPERTIES OUTPUT_NAME _core LIBRARY_OUTPUT_DIRECTORY ${package}
                                                 INSTALL_RPATH "$ORIGIN/${libraries}")
add_dependencies(wallflow_python wallflow)
add_dependencies(wallflow_product wallflow_python)

file(GLOB files CONFIGURE_DEPENDS wallflow/*.py wallflow/*.pyi wallflow/py.typed)
file(MAKE_DIRECTORY ${package})
foreach(file ${files})
  configure_file(${file} ${package}/ COPYONLY)
endforeach()
install(FILES ${files} DESTINATION ${WALLFLOW_PYTHON_DIR})
install(TARGETS wallflow_python LIBRARY DESTINATION ${WALLFLOW_PYTHON_DIR})
