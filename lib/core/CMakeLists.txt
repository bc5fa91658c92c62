target_sources(pottsbp_objects PRIVATE
  context.cpp hosting.cpp labels.cpp node_lists.cpp phases.cpp piece_names.cpp pieces.cpp
  sharing.cpp subgraph.cpp)
