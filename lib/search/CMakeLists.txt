target_sources(pottsbp_objects PRIVATE
  block_densities.cpp challenge.cpp group_count.cpp hubs.cpp improve.cpp loops.cpp priors.cpp race.cpp regrouping.cpp
  relabeling.cpp ritz.cpp spectral_start.cpp starts.cpp verdict.cpp)
pottsbp_uses_eigen(ritz.cpp)
