add_library(pottsbp_commands OBJECT
  classify.cpp commands.cpp convert.cpp detect.cpp fields.cpp generate.cpp info.cpp job.cpp
  neighbors.cpp run_outputs.cpp score.cpp topology.cpp update.cpp)
target_link_libraries(pottsbp_commands PUBLIC pottsbp_frontend pottsbp_neighbors
                                       PRIVATE pottsbp_internal nlohmann_json::nlohmann_json)

add_executable(pottsbp_cli main.cpp)
set_target_properties(pottsbp_cli PROPERTIES OUTPUT_NAME pottsbp)
target_link_libraries(pottsbp_cli PRIVATE pottsbp_commands)

# The manual page and the completion are written from the same definitions as --help.
if(POTTSBP_INSTALL AND (NOT CMAKE_CROSSCOMPILING OR CMAKE_CROSSCOMPILING_EMULATOR))
  add_executable(pottsbp_manual manual.cpp)
  set_target_properties(pottsbp_manual PROPERTIES RUNTIME_OUTPUT_DIRECTORY ${CMAKE_CURRENT_BINARY_DIR})
  target_link_libraries(pottsbp_manual PRIVATE pottsbp_commands)
  set(manual ${PROJECT_BINARY_DIR}/pottsbp.1.gz ${PROJECT_BINARY_DIR}/pottsbp.bash)
  add_custom_command(OUTPUT ${manual} COMMAND pottsbp_manual ${manual} DEPENDS pottsbp_manual)
  add_custom_target(pottsbp_manual_files ALL DEPENDS ${manual})
endif()
