# A project that links an installed pottsbp:
#   cmake -S examples -B build/examples -DCMAKE_PREFIX_PATH=PREFIX && cmake --build build/examples
cmake_minimum_required(VERSION 3.22)
project(pottsbp_examples LANGUAGES C CXX)

if(NOT TARGET pottsbp::io)
  find_package(pottsbp 0.2 REQUIRED COMPONENTS io c)
endif()

if(TARGET pottsbp::c)
  add_executable(detect detect.c)
  set_target_properties(detect PROPERTIES C_STANDARD 99 C_EXTENSIONS OFF)
  target_link_libraries(detect PRIVATE pottsbp::c)
endif()

add_executable(detect_edges detect_edges.cpp)
target_link_libraries(detect_edges PRIVATE pottsbp::pottsbp)

add_executable(detect_file detect_file.cpp)
target_link_libraries(detect_file PRIVATE pottsbp::io)
