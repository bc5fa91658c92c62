#include <mpi.h>

#include <cstdlib>
#include <iostream>

#include "detect.hpp"
#include "frontend/console.hpp"
#include "frontend/interrupt.hpp"
#include "frontend/thread_failure.hpp"

int main(int argc, char** argv) {
  namespace cli = pottsbp::cli;
  cli::hold_closed_streams();
  cli::exit_if_a_thread_is_refused();
  cli::watch_for_interrupts();
  // A rank that spins on a core that another rank needs makes each meeting last a time slice.
  setenv("OMPI_MCA_mpi_yield_when_idle", "1", 0);
  int threading = 0;
  MPI_Init_thread(&argc, &argv, MPI_THREAD_FUNNELED, &threading);
  int rank = 0;
  MPI_Comm_rank(MPI_COMM_WORLD, &rank);

  if (threading < MPI_THREAD_FUNNELED) {
    if (rank == 0) std::cerr << "pottsbp-mpi: error: this MPI library does not allow threads\n";
    MPI_Finalize();
    return 1;
  }

  cli::Program program("pottsbp-mpi",
                       "Find the communities of a graph that is spread over MPI ranks. The exit "
                       "code is 0 with a result, 1 for bad input or I/O, and 2 for bad usage.");
  cli::Command root = program.root();
  root.examples("mpirun -n 4 pottsbp-mpi detect graph.pbp -q 8 -o labels.tsv");
  cli::add_shared_detect(root);
  // All ranks meet the same errors, so one of them speaks.
  std::ostream silence(nullptr);
  const int exit_code =
      program.run(argc, argv, rank == 0 ? std::cout : silence, rank == 0 ? std::cerr : silence);
  cli::end_if_interrupted();
  // The launcher kills all ranks once one has ended with an error, so the message must be out.
  MPI_Barrier(MPI_COMM_WORLD);
  MPI_Finalize();
  return exit_code;
}
