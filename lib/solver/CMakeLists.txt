target_sources(pottsbp_objects PRIVATE
  belief_rows.cpp candidates.cpp dense_propagation.cpp learning.cpp message_store.cpp
  open_graph.cpp paper_schedule.cpp propagation.cpp relaxation.cpp run.cpp sparse_propagation.cpp
  summaries.cpp task_groups.cpp)
