pottsbp_find(nlohmann_json 3.9)

# It holds a hidden copy of the solver, so it needs no libpottsbp and clashes with none.
get_target_property(solver_objects pottsbp SOURCES)
add_library(pottsbp_c SHARED classification.cpp communities.cpp errors.cpp graph.cpp options.cpp
                             result.cpp tracker.cpp ../io/output/summary.cpp ${solver_objects})
if(POTTSBP_BUILD_NEIGHBORS)
  target_sources(pottsbp_c PRIVATE $<TARGET_OBJECTS:pottsbp_neighbors_objects>)
  target_compile_definitions(pottsbp_c PRIVATE POTTSBP_HAS_NEIGHBORS)
endif()
target_include_directories(pottsbp_c PRIVATE ..)
target_link_libraries(pottsbp_c PRIVATE ${solver_dependencies} nlohmann_json::nlohmann_json)
pottsbp_publish_headers(pottsbp_c c)

set(exports ${CMAKE_CURRENT_SOURCE_DIR}/exports.map)
# oneTBB's threads outlive a call and hold pointers into this code, so dlclose() must leave it.
target_link_options(pottsbp_c PRIVATE LINKER:--version-script=${exports} LINKER:-z,nodelete)
# The soname's number would change only if a function were changed or removed.
set_target_properties(pottsbp_c PROPERTIES SOVERSION 1 VERSION 1.${PROJECT_VERSION}
                                           LINK_DEPENDS ${exports})
if(NOT PROJECT_IS_TOP_LEVEL AND NOT POTTSBP_INSTALL)
  set_target_properties(pottsbp_c PROPERTIES EXCLUDE_FROM_ALL ON)
endif()
