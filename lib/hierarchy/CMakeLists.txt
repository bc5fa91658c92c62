target_sources(pottsbp_objects PRIVATE
  ladder.cpp level.cpp local_moving.cpp mergers.cpp partition.cpp splits.cpp)
