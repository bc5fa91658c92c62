if(NOT POTTSBP_BUILD_IO)
  return()
endif()

pottsbp_add_test(io
  SOURCES adjacency_test.cpp binary_test.cpp containers_test.cpp edge_list_test.cpp exporters_test.cpp
          folders_test.cpp formats_test.cpp markup_test.cpp plausibility_test.cpp labels_test.cpp limits_test.cpp output_file_test.cpp parts_test.cpp
          published_test.cpp results_test.cpp round_trip_test.cpp
  LIBRARIES pottsbp_io_internal)
target_compile_definitions(io_test PRIVATE POTTSBP_IO_TEST_DATA="${CMAKE_CURRENT_SOURCE_DIR}/data")
