pottsbp_add_test(machine SOURCES arrays_test.cpp limits_test.cpp workers_test.cpp)
