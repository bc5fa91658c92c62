target_sources(pottsbp_objects PRIVATE buckets.cpp builder.cpp components.cpp csr_check.cpp
                                       graph.cpp id_numbering.cpp locality_order.cpp plan.cpp reorder.cpp)
