if(NOT POTTSBP_BUILD_MPI OR NOT POTTSBP_BUILD_TOOLS)
  return()
endif()

# It has a main() of its own, and test_library.py starts it through mpirun.
add_executable(mpi_test library_test.cpp search_test.cpp ../detect/graphs.cpp)
target_include_directories(mpi_test PRIVATE ..)
target_compile_definitions(mpi_test PRIVATE POTTSBP_EXAMPLES="${PROJECT_SOURCE_DIR}/examples")
set_target_properties(mpi_test PROPERTIES RUNTIME_OUTPUT_DIRECTORY ${PROJECT_BINARY_DIR}/tests)
target_link_libraries(mpi_test PRIVATE pottsbp::mpi pottsbp_internal GTest::gmock)

foreach(name accuracy checkpoint faults library reading)
  pottsbp_add_pytest(mpi.${name} PATHS test_${name}.py)
  # MpiPeers wait for each other many times a sweep, which takes long on a busy core.
  set_tests_properties(mpi.${name} PROPERTIES PROCESSORS 4)
endforeach()
