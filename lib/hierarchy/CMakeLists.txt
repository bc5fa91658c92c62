target_sources(pottsbp_objects PRIVATE
  contraction.cpp reattach.cpp families.cpp ladder.cpp level.cpp levels.cpp linkage.cpp
  local_moving.cpp members.cpp mergers.cpp misfit.cpp partition.cpp parts.cpp size_limit.cpp
  slices.cpp splits.cpp standouts.cpp tiling.cpp tree.cpp tree_cutter.cpp triangles.cpp)
