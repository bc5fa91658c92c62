target_sources(pottsbp_objects PRIVATE
  belief_rows.cpp dense_propagation.cpp learning.cpp propagation.cpp relaxation.cpp run.cpp
  sparse_propagation.cpp)
