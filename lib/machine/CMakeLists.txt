target_sources(pottsbp_objects PRIVATE arena.cpp buffer.cpp cgroup.cpp memory.cpp page_pool.cpp
                                       parallel.cpp topology.cpp workers.cpp)
