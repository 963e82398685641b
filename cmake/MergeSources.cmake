# Most of a cold build, and of clang-tidy's time, goes into the same standard headers again and
# again. So the sources of one folder are compiled as one file. Names that are private to a source
# must therefore differ within its folder. CMake's own unity build passes over any source that has
# options of its own, which is why it is not used.
option(WALLFLOW_MERGE "Compile each folder as one file: a faster cold build, a slower rebuild" ON)

# Replaces the sources in the variable LIST by one for each folder. The target that gets them must
# have the current source folder on its include path.
function(wallflow_merge_sources list)
  if(NOT WALLFLOW_MERGE)
    return()
  endif()
  set(folders "")
  foreach(source ${${list}})
    file(RELATIVE_PATH relative ${CMAKE_CURRENT_SOURCE_DIR} ${source})
    get_filename_component(folder ${relative} DIRECTORY)
    string(MAKE_C_IDENTIFIER "${list}_${folder}" folder)
    list(APPEND folders ${folder})
    string(APPEND text_${folder} "#include \"${relative}\"  // NOLINT(bugprone-suspicious-include)\n")
  endforeach()
  list(REMOVE_DUPLICATES folders)
  set(merged "")
  foreach(folder ${folders})
    set(file ${CMAKE_CURRENT_BINARY_DIR}/merged/${folder}.cpp)
    file(CONFIGURE OUTPUT ${file} CONTENT "${text_${folder}}" @ONLY)
    list(APPEND merged ${file})
  endforeach()
  set(${list} ${merged} PARENT_SCOPE)
endfunction()
