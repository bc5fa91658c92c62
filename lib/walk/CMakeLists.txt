target_sources(pottsbp_objects PRIVATE beliefs.cpp small_system.cpp walk.cpp)
pottsbp_uses_eigen(small_system.cpp)
