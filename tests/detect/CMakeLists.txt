add_library(detect_test_support OBJECT checks.cpp graphs.cpp modes.cpp)
target_link_libraries(detect_test_support PRIVATE pottsbp_internal GTest::gmock)
target_compile_definitions(detect_test_support
                           PRIVATE POTTSBP_EXAMPLES="${PROJECT_SOURCE_DIR}/examples")

pottsbp_add_test(detect SOURCES calling_test.cpp exact_test.cpp paper_test.cpp priors_test.cpp
                 LIBRARIES detect_test_support)
pottsbp_add_test(robustness SOURCES odd_graphs_test.cpp random_options_test.cpp
                 LIBRARIES detect_test_support)
pottsbp_add_test(search SOURCES search_test.cpp weights_test.cpp LIBRARIES detect_test_support)
pottsbp_add_test(model SOURCES model_test.cpp moves_test.cpp obvious_test.cpp notes_test.cpp
                 LIBRARIES detect_test_support)
pottsbp_add_test(hierarchy SOURCES hierarchy_test.cpp linkage_test.cpp LIBRARIES detect_test_support)
pottsbp_add_test(effort SOURCES contraction_test.cpp effort_test.cpp scale_test.cpp LIBRARIES detect_test_support)
pottsbp_add_test(locality SOURCES locality_test.cpp LIBRARIES detect_test_support)
pottsbp_add_test(threads SOURCES threads_test.cpp LIBRARIES detect_test_support)
pottsbp_add_test(plain_threads SOURCES plain_threads_test.cpp LIBRARIES detect_test_support)

if(POTTSBP_BUILD_IO)
  target_sources(search_test PRIVATE published_test.cpp)
  target_link_libraries(search_test PRIVATE pottsbp_io)
endif()
