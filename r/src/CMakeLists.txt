# The package's shared object: the glue of this folder, the C interface and the library.
# In a checkout, library/ holds links to the top folder, which R CMD build replaces with copies.
cmake_minimum_required(VERSION 3.22)
project(pottsbp_r LANGUAGES CXX)

include(requirements.cmake)

set(BUILD_SHARED_LIBS OFF)
set(POTTSBP_BUILD_IO ON)
set(POTTSBP_BUILD_C OFF)
set(POTTSBP_BUILD_NEIGHBORS OFF)
add_subdirectory(library EXCLUDE_FROM_ALL)
include(library/cmake/compiler.cmake)

find_program(RSCRIPT Rscript REQUIRED)
execute_process(
  COMMAND ${RSCRIPT} --no-init-file -e
          "cat(R.home('include'), file.path(find.package('cpp11'), 'include'), sep = ';')"
  OUTPUT_VARIABLE r_headers COMMAND_ERROR_IS_FATAL ANY)

# pottsbp::c is a shared library with a solver of its own, so its sources are compiled in instead.
file(GLOB c_interface library/lib/c/*.cpp)
add_library(pottsbp_r_c_interface OBJECT ${c_interface})
target_link_libraries(pottsbp_r_c_interface PUBLIC pottsbp_io_internal)

add_library(pottsbp_r MODULE call.cpp classification.cpp files.cpp graph.cpp init.cpp result.cpp
                             tracker.cpp)
target_include_directories(pottsbp_r SYSTEM PRIVATE ${r_headers})
target_link_libraries(pottsbp_r PRIVATE pottsbp_r_c_interface)
set_target_properties(pottsbp_r_c_interface PROPERTIES EXPORT_COMPILE_COMMANDS OFF)
set_target_properties(pottsbp_r PROPERTIES OUTPUT_NAME pottsbp PREFIX "")
# Another copy of the library in the process must not bind to this one. oneTBB's threads outlive a
# call and hold pointers into this code, so unloading the package must leave it in memory.
target_link_options(pottsbp_r PRIVATE LINKER:--version-script=${PROJECT_SOURCE_DIR}/exports.map
                                      LINKER:-z,nodelete LINKER:--gc-sections)
