pottsbp_find(Eigen3 3.4 NO_MODULE)

target_sources(pottsbp_objects PRIVATE
  block_densities.cpp challenge.cpp group_count.cpp hubs.cpp improve.cpp loops.cpp priors.cpp race.cpp regrouping.cpp
  relabeling.cpp ritz.cpp spectral_start.cpp starts.cpp verdict.cpp)
target_link_libraries(pottsbp_objects PRIVATE Eigen3::Eigen)
# In a namespace of its own, Eigen shares no code with a caller's copy, which may align otherwise.
set_source_files_properties(
  ritz.cpp TARGET_DIRECTORY pottsbp_objects
  PROPERTIES COMPILE_DEFINITIONS "Eigen=pottsbp_eigen;EIGEN_MPL2_ONLY" SKIP_UNITY_BUILD_INCLUSION ON)
