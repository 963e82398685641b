# Each folder of units/ is one doctest program, and each end_to_end/test_*.py one CTest test.
find_package(doctest REQUIRED)
find_package(TBB REQUIRED)
find_program(WALLFLOW_TEST_PYTHON python3 HINTS ${WALLFLOW_PYTHON_HINT} REQUIRED
             DOC "A Python with pytest, NumPy, SciPy and h5py")

add_custom_target(wallflow_tests)
add_dependencies(wallflow_tests wallflow_framework)

# Tests and the benchmark may use all of the framework, and find the source and build trees.
add_library(wallflow_testing INTERFACE)
target_include_directories(wallflow_testing INTERFACE ${CMAKE_CURRENT_SOURCE_DIR})
target_link_libraries(wallflow_testing INTERFACE wallflow_internals wallflow_gsl TBB::tbb)
target_compile_definitions(wallflow_testing INTERFACE WALLFLOW_SOURCE_DIR="${PROJECT_SOURCE_DIR}"
                                                      WALLFLOW_BUILD_DIR="${PROJECT_BINARY_DIR}")

add_library(wallflow_test_main OBJECT units/main.cpp)
target_link_libraries(wallflow_test_main PUBLIC doctest::doctest)
target_compile_options(wallflow_test_main PRIVATE -O0)

file(GLOB areas CONFIGURE_DEPENDS LIST_DIRECTORIES true units/*)
foreach(area ${areas})
  file(GLOB sources CONFIGURE_DEPENDS ${area}/*.cpp)
  if(sources)
    get_filename_component(name ${area} NAME)
    add_executable(units_${name} ${sources})
    target_link_libraries(units_${name} PRIVATE wallflow_test_main wallflow_testing)
    set_target_properties(units_${name} PROPERTIES RUNTIME_OUTPUT_DIRECTORY
                                                   ${CMAKE_CURRENT_BINARY_DIR})
    add_dependencies(units_${name} wallflow_plugins)
    add_dependencies(wallflow_tests units_${name})
    add_test(NAME units.${name} COMMAND units_${name})
    # OpenBLAS's threads spin while they wait, which is dear beside another test.
    set_tests_properties(units.${name} PROPERTIES ENVIRONMENT
                         "OPENBLAS_NUM_THREADS=1;WALLFLOW_CACHE=off")
  endif()
endforeach()

target_include_directories(units_approximations PRIVATE ${PROJECT_SOURCE_DIR}/plugins)
target_link_libraries(units_approximations PRIVATE wallflow_strategies_common)
target_include_directories(units_splitting PRIVATE ${PROJECT_SOURCE_DIR}/plugins)
target_link_libraries(units_splitting PRIVATE wallflow_theories_common)

# Each plugins/NAME.cpp is a plugin for tests, in a folder of its own: build/tests/plugins/NAME/.
file(GLOB sources CONFIGURE_DEPENDS plugins/*.cpp)
foreach(source ${sources})
  get_filename_component(name ${source} NAME_WE)
  wallflow_add_plugin(test_${name} ${source})
  set_target_properties(test_${name} PROPERTIES LIBRARY_OUTPUT_DIRECTORY
                                                ${CMAKE_CURRENT_BINARY_DIR}/plugins/${name})
  add_dependencies(wallflow_tests test_${name})
endforeach()

target_link_libraries(test_scripted PRIVATE wallflow_sdk_internal wallflow::sdk)

# Never built here: this tells clang-tidy how the sources that tests compile are compiled.
file(GLOB_RECURSE sources CONFIGURE_DEPENDS ${PROJECT_SOURCE_DIR}/sdk/templates/*.cpp stored/*.cpp)
add_library(wallflow_lint_only OBJECT EXCLUDE_FROM_ALL ${sources})
target_link_libraries(wallflow_lint_only PRIVATE wallflow::framework)

# Python can load a sanitized module only if the sanitizer came first. Python itself leaks.
if(CMAKE_CXX_FLAGS MATCHES "sanitize=address" AND CMAKE_CXX_COMPILER_ID STREQUAL "GNU")
  execute_process(COMMAND ${CMAKE_CXX_COMPILER} -print-file-name=libasan.so
                  OUTPUT_VARIABLE asan OUTPUT_STRIP_TRAILING_WHITESPACE)
  set(for_python "LD_PRELOAD=${asan}:libstdc++.so.6;ASAN_OPTIONS=detect_leaks=0")
endif()

file(GLOB scripts CONFIGURE_DEPENDS end_to_end/test_*.py)
foreach(script ${scripts})
  get_filename_component(name ${script} NAME_WE)
  string(REGEX REPLACE "^test_" "end_to_end." name ${name})
  add_test(NAME ${name} COMMAND ${WALLFLOW_TEST_PYTHON} -B -m pytest -q -rs -p no:cacheprovider
                                ${script})
  # CTest lists a file as skipped if any of its tests was, unless one failed: see conftest.py.
  set_tests_properties(${name} PROPERTIES SKIP_RETURN_CODE 77 ENVIRONMENT
                       "WALLFLOW_BUILD=${PROJECT_BINARY_DIR};WALLFLOW_SKIP_STATUS=77;${for_python}")
endforeach()

file(GLOB sources CONFIGURE_DEPENDS benchmark/*.cpp)
if(sources)
  add_executable(wallflow-benchmark ${sources})
  target_link_libraries(wallflow-benchmark PRIVATE wallflow_testing)
  target_compile_definitions(wallflow-benchmark PRIVATE WALLFLOW_TEST_PYTHON="${WALLFLOW_TEST_PYTHON}")
  add_dependencies(wallflow-benchmark wallflow)
  add_dependencies(wallflow_tests wallflow-benchmark)
endif()

# The program with one more stage, beside the real one so that it finds the same plugins.
add_executable(wallflow-tiny tiny_stage/stage.cpp)
target_link_libraries(wallflow-tiny PRIVATE wallflow_cli)
add_dependencies(wallflow-tiny wallflow_plugins)
add_dependencies(wallflow_tests wallflow-tiny)
