# Names all missing system libraries at once, by their packages. The library's own build would stop
# at the first one, and does not know the package.
find_package(PkgConfig REQUIRED)
set(missing)

# Each is CMake's or pkg-config's name for a library, and Debian's package of it.
foreach(pair TBB=libtbb-dev Eigen3=libeigen3-dev xsimd=libxsimd-dev FastFloat=libfast-float-dev
             nlohmann_json=nlohmann-json3-dev hwloc=libhwloc-dev libarchive=libarchive-dev
             expat=libexpat1-dev fmt=libfmt-dev libxxhash=libxxhash-dev zlib=zlib1g-dev
             libzstd=libzstd-dev)
  string(REPLACE "=" ";" pair ${pair})
  list(POP_FRONT pair name package)
  find_package(${name} QUIET NO_MODULE)
  if(NOT ${name}_FOUND)
    pkg_check_modules(${name} QUIET ${name})
  endif()
  if(NOT ${name}_FOUND)
    list(APPEND missing ${package})
  endif()
endforeach()

if(missing)
  list(JOIN missing " " missing)
  message(FATAL_ERROR "pottsbp needs system libraries that are missing. On Debian or Ubuntu, run:\n"
                      "  sudo apt-get install ${missing}\n"
                      "On other systems, install the counterparts of these packages.")
endif()
