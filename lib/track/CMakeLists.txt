target_sources(pottsbp_objects PRIVATE
  area_search.cpp beliefs.cpp changing_graph.cpp community_tree.cpp connect.cpp edits.cpp
  group_moves.cpp node_moves.cpp renumbering.cpp searches.cpp snapshot.cpp storing.cpp tracker.cpp
  update.cpp weighing.cpp workspace.cpp)
