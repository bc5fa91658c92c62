add_library(pottsbp_neighbors_objects OBJECT neighbors.cpp point_index.cpp)
target_include_directories(pottsbp_neighbors_objects PRIVATE ${PROJECT_SOURCE_DIR}/include ..)
target_include_directories(pottsbp_neighbors_objects SYSTEM PRIVATE ${POTTSBP_HNSWLIB_DIR})
target_link_libraries(pottsbp_neighbors_objects PRIVATE TBB::tbb)
# hnswlib's own vector code is left out, because that is chosen when it is compiled.
target_compile_definitions(pottsbp_neighbors_objects
                           PRIVATE NO_MANUAL_VECTORIZATION)

add_library(pottsbp_neighbors $<TARGET_OBJECTS:pottsbp_neighbors_objects>)
target_link_libraries(pottsbp_neighbors PUBLIC pottsbp PRIVATE $<BUILD_INTERFACE:pottsbp_internal>)
pottsbp_publish_library(pottsbp_neighbors neighbors)
