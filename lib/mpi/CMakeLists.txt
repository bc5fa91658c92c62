find_package(MPI REQUIRED COMPONENTS CXX)

add_library(pottsbp_mpi_objects OBJECT
  build_share.cpp checkpoint.cpp checkpoint_file.cpp deal.cpp detect.cpp id_codes.cpp
  options.cpp mpi_peers.cpp share.cpp solve.cpp communicator.cpp)
target_link_libraries(pottsbp_mpi_objects PRIVATE pottsbp_io_internal MPI::MPI_CXX)

add_library(pottsbp_mpi $<TARGET_OBJECTS:pottsbp_mpi_objects>)
target_link_libraries(pottsbp_mpi PUBLIC pottsbp_io MPI::MPI_CXX
                                  PRIVATE $<BUILD_INTERFACE:pottsbp_io_internal>)
pottsbp_publish_library(pottsbp_mpi mpi)
if(BUILD_SHARED_LIBS)
  target_link_options(pottsbp_mpi PRIVATE LINKER:--exclude-libs,libpottsbp_io_archive.a)
endif()

# What pottsbp-mpi is made of: the same objects, whose symbols libpottsbp_mpi hides, and its files.
add_library(pottsbp_mpi_internal STATIC $<TARGET_OBJECTS:pottsbp_mpi_objects>
  files/binary_share.cpp files/edge_file.cpp files/file_ranges.cpp files/read.cpp
  files/text_share.cpp files/write.cpp)
target_link_libraries(pottsbp_mpi_internal PUBLIC pottsbp_io_internal MPI::MPI_CXX)
