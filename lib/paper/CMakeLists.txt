target_sources(pottsbp_objects PRIVATE driver.cpp)
