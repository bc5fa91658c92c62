pottsbp_add_test(side SOURCES classify_test.cpp features_test.cpp neighbors_test.cpp
                 LIBRARIES detect_test_support pottsbp_neighbors)
