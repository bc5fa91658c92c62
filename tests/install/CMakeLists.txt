# Here only for the linters: check.sh builds the examples against the packages.
add_subdirectory(${PROJECT_SOURCE_DIR}/examples examples EXCLUDE_FROM_ALL)

pottsbp_add_pytest(versions PATHS test_versions.py LABELS unsanitized)
pottsbp_add_pytest(wheel_licences PATHS test_wheel_licences.py LABELS unsanitized)

if(POTTSBP_INSTALL AND POTTSBP_BUILD_TOOLS AND POTTSBP_BUILD_C)
  add_test(NAME install COMMAND ${CMAKE_CURRENT_SOURCE_DIR}/check.sh --build ${PROJECT_BINARY_DIR})
  set_tests_properties(install PROPERTIES LABELS unsanitized)
endif()
