# Everything is in the install component "pottsbp", which the packages hold, or in "mpi".
include(CMakePackageConfigHelpers)

set(package_dir ${CMAKE_INSTALL_LIBDIR}/cmake/pottsbp)
set(generated ${PROJECT_BINARY_DIR}/package)

# Each path below is relative to the file that holds it, so that an install can be moved.
function(pottsbp_relative_path result from to)
  cmake_path(RELATIVE_PATH CMAKE_INSTALL_FULL_${to} BASE_DIRECTORY ${CMAKE_INSTALL_FULL_${from}}
             OUTPUT_VARIABLE path)
  set(${result} ${path} PARENT_SCOPE)
endfunction()
pottsbp_relative_path(bin_to_lib BINDIR LIBDIR)
pottsbp_relative_path(lib_to_include LIBDIR INCLUDEDIR)

# USES and LINKS are pkg-config modules: those of the library's headers, and those that it links.
function(pottsbp_install_library target component description)
  cmake_parse_arguments(ARG "" "" "USES;LINKS" ${ARGN})
  if(NOT TARGET ${target})
    return()
  endif()
  set_target_properties(${target} PROPERTIES INSTALL_RPATH $ORIGIN)
  install(TARGETS ${target} EXPORT ${target} COMPONENT ${component})
  install(EXPORT ${target} NAMESPACE pottsbp:: FILE ${target}-targets.cmake
          DESTINATION ${package_dir} COMPONENT ${component})

  if(NOT BUILD_SHARED_LIBS)
    list(APPEND ARG_USES ${ARG_LINKS})
  endif()
  list(JOIN ARG_USES ", " requires)
  string(REPLACE _ - module ${target})
  configure_file(cmake/library.pc.in ${generated}/${module}.pc @ONLY)
  install(FILES ${generated}/${module}.pc DESTINATION ${CMAKE_INSTALL_LIBDIR}/pkgconfig
          COMPONENT ${component})
endfunction()

function(pottsbp_install_program target component)
  if(NOT TARGET ${target})
    return()
  endif()
  if(BUILD_SHARED_LIBS)
    set_target_properties(${target} PROPERTIES INSTALL_RPATH $ORIGIN/${bin_to_lib})
  endif()
  install(TARGETS ${target} COMPONENT ${component})
endfunction()

pottsbp_install_library(pottsbp pottsbp "${PROJECT_DESCRIPTION}" LINKS tbb hwloc)
pottsbp_install_library(pottsbp_io pottsbp "Graph files and reports for pottsbp"
                        USES pottsbp LINKS ${pottsbp_io_modules})
pottsbp_install_library(pottsbp_neighbors pottsbp "Nearest-neighbour graphs for pottsbp" USES pottsbp)
pottsbp_install_library(pottsbp_c pottsbp "The C interface of pottsbp")
pottsbp_install_library(pottsbp_mpi mpi "pottsbp across MPI ranks; compile with mpicxx"
                        USES pottsbp-io)
pottsbp_install_program(pottsbp_cli pottsbp)
pottsbp_install_program(bp_bench pottsbp)
pottsbp_install_program(pottsbp_mpi_cli mpi)

set(left_out PATTERN mpi.hpp EXCLUDE)
if(NOT TARGET pottsbp_io)
  list(APPEND left_out PATTERN io.hpp EXCLUDE PATTERN report.hpp EXCLUDE)
endif()
if(NOT TARGET pottsbp_neighbors)
  list(APPEND left_out PATTERN neighbors.hpp EXCLUDE)
endif()
if(NOT TARGET pottsbp_c)
  list(APPEND left_out PATTERN pottsbp.h EXCLUDE)
endif()
install(DIRECTORY include/pottsbp TYPE INCLUDE COMPONENT pottsbp ${left_out})
if(TARGET pottsbp_mpi)
  install(FILES include/pottsbp/mpi.hpp DESTINATION ${CMAKE_INSTALL_INCLUDEDIR}/pottsbp COMPONENT mpi)
endif()

configure_file(cmake/pottsbp-config.cmake.in ${generated}/pottsbp-config.cmake @ONLY)
write_basic_package_version_file(${generated}/pottsbp-config-version.cmake
                                 COMPATIBILITY SameMajorVersion)
install(FILES ${generated}/pottsbp-config.cmake ${generated}/pottsbp-config-version.cmake
        DESTINATION ${package_dir} COMPONENT pottsbp)
install(FILES LICENSE TYPE DOC RENAME copyright COMPONENT pottsbp)

if(TARGET pottsbp_manual)
  install(FILES ${PROJECT_BINARY_DIR}/pottsbp.1.gz DESTINATION ${CMAKE_INSTALL_MANDIR}/man1
          COMPONENT pottsbp)
  install(FILES ${PROJECT_BINARY_DIR}/pottsbp.bash RENAME pottsbp
          DESTINATION ${CMAKE_INSTALL_DATADIR}/bash-completion/completions COMPONENT pottsbp)
endif()

if(PROJECT_IS_TOP_LEVEL)
  include(cmake/packages.cmake)
endif()
