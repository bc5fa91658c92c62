# Each folder has programs that were written for that release, and files that it stored. None of
# them may change.
pottsbp_add_test(releases SOURCES 0.1/program.cpp 0.2/program.cpp LIBRARIES pottsbp_io)
target_compile_definitions(releases_test PRIVATE POTTSBP_RELEASES="${CMAKE_CURRENT_SOURCE_DIR}")

if(POTTSBP_BUILD_C)
  enable_language(C)
  add_executable(c_program_0_2 0.2/program.c)
  set_target_properties(c_program_0_2 PROPERTIES C_STANDARD 99 C_EXTENSIONS OFF LINKER_LANGUAGE CXX
                                                 RUNTIME_OUTPUT_DIRECTORY ${PROJECT_BINARY_DIR}/tests)
  # The sanitizers' flags are given for C++ alone, and their runtime comes with its linker.
  target_link_libraries(c_program_0_2 PRIVATE pottsbp_c)
  add_test(NAME releases.c_program COMMAND c_program_0_2)
  pottsbp_add_pytest(releases.c_symbols PATHS test_c_symbols.py LABELS unsanitized
                     ENVIRONMENT POTTSBP_C_LIBRARY=$<TARGET_SONAME_FILE:pottsbp_c>)
endif()
if(POTTSBP_BUILD_TOOLS)
  pottsbp_add_pytest(releases.command PATHS test_command.py)
endif()
if(POTTSBP_BUILD_PYTHON)
  pottsbp_add_pytest(releases.python PATHS test_package.py LABELS unsanitized
                     ENVIRONMENT PYTHONPATH=${PROJECT_BINARY_DIR}/python)
endif()
