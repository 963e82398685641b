cmake_minimum_required(VERSION 3.25)
project(kept LANGUAGES CXX)

find_package(wallflow 0.2 REQUIRED)
foreach(kind shape theory bounce spectrum detector)
  wallflow_add_plugin(kept_${kind} kept_${kind}.cpp)
endforeach()
