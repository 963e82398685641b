# The installation, the CMake package and the .deb. The layout is fixed and all its paths are
# relative, so that an installation can be moved: the framework finds the rest from its own place.
include(CMakePackageConfigHelpers)

set(package_dir lib/cmake/wallflow)
set(package_build_dir ${PROJECT_BINARY_DIR}/${package_dir})

install(TARGETS wallflow wallflow_sdk wallflow_framework EXPORT wallflowTargets
        RUNTIME DESTINATION bin LIBRARY DESTINATION lib INCLUDES DESTINATION include)
install(DIRECTORY sdk/include/ framework/include/ DESTINATION include PATTERN internal EXCLUDE)
install(DIRECTORY configs sdk/templates DESTINATION share/wallflow)
install(DIRECTORY docs DESTINATION share/doc/wallflow OPTIONAL)
install(FILES LICENSE README.md CITATION.cff DESTINATION share/doc/wallflow OPTIONAL)

# The build tree serves as a package too.
write_basic_package_version_file(${package_build_dir}/wallflowConfigVersion.cmake
                                 COMPATIBILITY AnyNewerVersion)
configure_file(cmake/wallflowConfig.cmake ${package_build_dir} COPYONLY)
configure_file(sdk/cmake/WallflowPlugin.cmake ${package_build_dir} COPYONLY)
export(EXPORT wallflowTargets NAMESPACE wallflow:: FILE ${package_build_dir}/wallflowTargets.cmake)
file(GLOB_RECURSE templates CONFIGURE_DEPENDS RELATIVE ${PROJECT_SOURCE_DIR}/sdk sdk/templates/*)
foreach(template ${templates})
  configure_file(sdk/${template} ${PROJECT_BINARY_DIR}/share/wallflow/${template} COPYONLY)
endforeach()
file(GLOB examples CONFIGURE_DEPENDS RELATIVE ${PROJECT_SOURCE_DIR} configs/*)
foreach(example ${examples})
  configure_file(${example} ${PROJECT_BINARY_DIR}/share/wallflow/${example} COPYONLY)
endforeach()

install(EXPORT wallflowTargets NAMESPACE wallflow:: DESTINATION ${package_dir})
install(FILES cmake/wallflowConfig.cmake sdk/cmake/WallflowPlugin.cmake
              ${package_build_dir}/wallflowConfigVersion.cmake DESTINATION ${package_dir})

if(PROJECT_IS_TOP_LEVEL)
  set(CPACK_GENERATOR DEB)
  set(CPACK_PACKAGE_CONTACT "The wallflow developers")
  set(CPACK_PACKAGE_DESCRIPTION
      "The program, its plugins, worked recipes, and the headers and CMake package for new plugins.")
  set(CPACK_STRIP_FILES ON)
  set(CPACK_DEBIAN_FILE_NAME DEB-DEFAULT)
  set(CPACK_DEBIAN_PACKAGE_SECTION science)
  set(CPACK_DEBIAN_PACKAGE_SHLIBDEPS ON)
  set(CPACK_DEBIAN_PACKAGE_SHLIBDEPS_PRIVATE_DIRS ${PROJECT_BINARY_DIR}/lib)
  set(CPACK_DEBIAN_PACKAGE_DEPENDS "gnuplot-nox | gnuplot, fonts-dejavu-core")
  set(CPACK_DEBIAN_PACKAGE_RECOMMENDS "python3-numpy")
  set(CPACK_DEBIAN_PACKAGE_SUGGESTS "g++, cmake, openmpi-bin")
  include(CPack)
endif()
