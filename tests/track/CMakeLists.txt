pottsbp_add_test(track SOURCES communities_test.cpp events_test.cpp random_batches_test.cpp
                 watched.cpp LIBRARIES detect_test_support)
if(POTTSBP_BUILD_IO)
  target_sources(track_test PRIVATE state_test.cpp)
  target_link_libraries(track_test PRIVATE pottsbp_io_internal)
  target_compile_definitions(track_test PRIVATE POTTSBP_STATES="${CMAKE_CURRENT_SOURCE_DIR}/data")
endif()
