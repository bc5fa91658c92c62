pottsbp_add_test(graph SOURCES builder_test.cpp caller_arrays_test.cpp structure_test.cpp)
