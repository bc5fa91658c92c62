target_sources(pottsbp_objects PRIVATE agreement.cpp communities.cpp information.cpp matching.cpp
                                       modularity.cpp overlap.cpp)
