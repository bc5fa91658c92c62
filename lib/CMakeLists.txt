pottsbp_find(TBB 2021.6)
pottsbp_find_module(hwloc hwloc 2.0)
set(solver_dependencies TBB::tbb PkgConfig::pottsbp_hwloc)

# Each folder adds its sources to this object library, of which libpottsbp is made.
add_library(pottsbp_objects OBJECT)
target_include_directories(pottsbp_objects PRIVATE ${PROJECT_SOURCE_DIR}/include .)
target_link_libraries(pottsbp_objects PRIVATE ${solver_dependencies})

add_library(pottsbp $<TARGET_OBJECTS:pottsbp_objects>)
target_link_libraries(pottsbp PRIVATE ${solver_dependencies})
pottsbp_publish_library(pottsbp pottsbp)

# For the project's own code that uses headers from lib/.
add_library(pottsbp_internal INTERFACE)
target_include_directories(pottsbp_internal INTERFACE .)
target_link_libraries(pottsbp_internal INTERFACE pottsbp ${solver_dependencies})

# In a namespace of its own, Eigen shares no code with a caller's copy, which may align otherwise.
pottsbp_find(Eigen3 3.4 NO_MODULE)
target_link_libraries(pottsbp_objects PRIVATE Eigen3::Eigen)
function(pottsbp_uses_eigen source)
  set_source_files_properties(
    ${source} TARGET_DIRECTORY pottsbp_objects
    PROPERTIES COMPILE_DEFINITIONS "Eigen=pottsbp_eigen;EIGEN_MPL2_ONLY" SKIP_UNITY_BUILD_INCLUSION ON)
endfunction()

add_subdirectory(machine)
add_subdirectory(graph)
add_subdirectory(core)
add_subdirectory(kernel)
add_subdirectory(model)
add_subdirectory(solver)
add_subdirectory(hierarchy)
add_subdirectory(search)
add_subdirectory(paper)
add_subdirectory(detect)
add_subdirectory(generate)
add_subdirectory(score)
add_subdirectory(walk)
add_subdirectory(features)
add_subdirectory(classify)
add_subdirectory(track)

if(POTTSBP_BUILD_NEIGHBORS)
  add_subdirectory(neighbors)
endif()
if(POTTSBP_BUILD_IO)
  add_subdirectory(io)
  add_subdirectory(report)
  pottsbp_publish_library(pottsbp_io io)
endif()

# The shared library hides its internal symbols, so their users take them from an archive.
if(BUILD_SHARED_LIBS)
  get_target_property(objects pottsbp SOURCES)
  add_library(pottsbp_archive STATIC ${objects})
  target_link_libraries(pottsbp_archive PRIVATE ${solver_dependencies})
  target_link_libraries(pottsbp_internal INTERFACE pottsbp_archive)
endif()

if(POTTSBP_BUILD_C)
  add_subdirectory(c)
endif()
if(POTTSBP_BUILD_MPI)
  add_subdirectory(mpi)
endif()
