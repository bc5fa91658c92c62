pottsbp_find(xsimd 8.1)

# The kernel is optimised in every build: it relies on inlining to keep instruction sets apart.
function(pottsbp_add_kernel isa)
  set(files kernel points)
  set(tables table points)
  foreach(file table IN ZIP_LISTS files tables)
    set(source ${CMAKE_CURRENT_BINARY_DIR}/${file}_${isa}.cpp)
    file(CONFIGURE OUTPUT ${source} CONTENT
         "#define POTTSBP_ISA ${isa}\n#define POTTSBP_TABLE ${isa}_${table}\n#include \"kernel/${file}.cpp\"  // NOLINT\n")
    target_sources(pottsbp_objects PRIVATE ${source})
    set_source_files_properties(
      ${source} TARGET_DIRECTORY pottsbp_objects
      PROPERTIES COMPILE_OPTIONS "-O2;-fno-strict-aliasing;-fno-fast-math;${ARGN}"
                 SKIP_UNITY_BUILD_INCLUSION ON)
  endforeach()
endfunction()

if(CMAKE_SYSTEM_PROCESSOR MATCHES "^(aarch64|arm64)$")
  pottsbp_add_kernel(neon)
else()
  pottsbp_add_kernel(sse2 -mno-sse3)
  pottsbp_add_kernel(avx2 -mavx2 -mfma -mno-avx512f)
  # GCC 12 takes the undefined registers inside its own AVX-512 intrinsics for mistakes.
  pottsbp_add_kernel(avx512 -mavx512f -mavx512cd -mavx512dq -mavx512bw -mavx512vl -mfma
                     -Wno-uninitialized $<$<CXX_COMPILER_ID:GNU>:-Wno-maybe-uninitialized>)
endif()

target_sources(pottsbp_objects PRIVATE dispatch.cpp)
target_link_libraries(pottsbp_objects PRIVATE xsimd)
