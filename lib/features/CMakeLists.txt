target_sources(pottsbp_objects PRIVATE cell_graph.cpp columns.cpp embedding.cpp features.cpp mixture.cpp
                                       profiles.cpp)
