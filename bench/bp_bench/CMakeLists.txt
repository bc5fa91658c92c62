find_package(benchmark REQUIRED)
find_package(fmt REQUIRED)
find_package(xsimd REQUIRED)

add_executable(bp_bench
  gather.cpp main.cpp phases.cpp scaling.cpp simulated_cores.cpp suite.cpp sweep.cpp sweeper.cpp tracker.cpp workload.cpp)
target_include_directories(bp_bench PRIVATE .)
# Linking Debian's xsimd target would ask for a library xtl, which does not exist.
target_include_directories(bp_bench SYSTEM PRIVATE
                           $<TARGET_PROPERTY:xsimd,INTERFACE_INCLUDE_DIRECTORIES>)
target_link_libraries(bp_bench PRIVATE pottsbp_io pottsbp_internal benchmark::benchmark fmt::fmt)

# The yardstick is compiled once for each of the kernel's instruction sets, with the kernel's flags.
get_target_property(kernels pottsbp_objects SOURCES)
list(FILTER kernels INCLUDE REGEX "/kernel_[a-z0-9]+\\.cpp$")
foreach(kernel IN LISTS kernels)
  string(REGEX REPLACE ".*/kernel_([a-z0-9]+)\\.cpp$" "\\1" isa ${kernel})
  get_source_file_property(flags ${kernel} TARGET_DIRECTORY pottsbp_objects COMPILE_OPTIONS)
  set(source ${CMAKE_CURRENT_BINARY_DIR}/gather_${isa}.cpp)
  file(CONFIGURE OUTPUT ${source} CONTENT
       "#define POTTSBP_ISA ${isa}\n#define POTTSBP_GATHER ${isa}_gather\n#include \"gather_kernel.cpp\"  // NOLINT\n")
  target_sources(bp_bench PRIVATE ${source})
  set_source_files_properties(${source} PROPERTIES COMPILE_OPTIONS "${flags}"
                                                   SKIP_UNITY_BUILD_INCLUSION ON)
endforeach()
