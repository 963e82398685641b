cmake_minimum_required(VERSION 3.25)
project(kept LANGUAGES CXX)

find_package(wallflow 0.1 REQUIRED)
foreach(kind species amplitude profile strategy model)
  wallflow_add_plugin(kept_${kind} kept_${kind}.cpp)
endforeach()
