find_package(Python 3.10 REQUIRED COMPONENTS Interpreter Development.Module ${SKBUILD_SABI_COMPONENT})
execute_process(COMMAND ${Python_EXECUTABLE} -m nanobind --cmake_dir
                OUTPUT_VARIABLE nanobind_ROOT OUTPUT_STRIP_TRAILING_WHITESPACE)
pottsbp_find(nanobind 2.4 CONFIG)

# nanobind's own sources are compiled here too, but are not for this project's warnings and linters.
add_compile_options(-Wno-shadow)
set(CMAKE_EXPORT_COMPILE_COMMANDS OFF)
nanobind_add_module(pottsbp_python NB_DOMAIN pottsbp NB_SUPPRESS_WARNINGS STABLE_ABI NOMINSIZE
                    src/arrow_column.cpp src/arrow_stream.cpp src/call.cpp src/edge_columns.cpp
                    src/graph.cpp src/module.cpp src/options.cpp src/result.cpp
                    src/side_information.cpp src/table_checks.cpp src/tables.cpp src/tracker.cpp)
set_target_properties(pottsbp_python PROPERTIES EXPORT_COMPILE_COMMANDS ON)
target_link_libraries(pottsbp_python PRIVATE pottsbp_neighbors pottsbp_io_internal)
# Another copy of libpottsbp in the process must not bind to the one in this module.
target_link_options(pottsbp_python PRIVATE LINKER:--exclude-libs,ALL)
install(TARGETS pottsbp_python LIBRARY DESTINATION pottsbp COMPONENT python EXCLUDE_FROM_ALL)
if(SKBUILD AND TARGET pottsbp_cli)
  # _pottsbp_command.py starts it.
  install(TARGETS pottsbp_cli RUNTIME DESTINATION pottsbp/bin COMPONENT python EXCLUDE_FROM_ALL)
  install(FILES _pottsbp_command.py DESTINATION . COMPONENT python EXCLUDE_FROM_ALL)
endif()

# The build folder holds an importable package, so that tests need no second build.
set(package ${CMAKE_CURRENT_BINARY_DIR}/pottsbp)
set_target_properties(pottsbp_python PROPERTIES OUTPUT_NAME _core LIBRARY_OUTPUT_DIRECTORY ${package})
file(MAKE_DIRECTORY ${package})
file(GLOB modules CONFIGURE_DEPENDS pottsbp/*.py pottsbp/*.pyi pottsbp/py.typed)
foreach(module IN LISTS modules)
  cmake_path(GET module FILENAME name)
  file(CREATE_LINK ${module} ${package}/${name} SYMBOLIC COPY_ON_ERROR)
endforeach()

if(POTTSBP_BUILD_TESTS)
  add_subdirectory(tests)
endif()
