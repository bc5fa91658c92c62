target_sources(pottsbp_objects PRIVATE context.cpp labels.cpp pieces.cpp)
