#include <malloc.h>

#include <iostream>

#include "commands.hpp"
#include "frontend/console.hpp"
#include "frontend/interrupt.hpp"
#include "frontend/thread_failure.hpp"

namespace {

// A solve makes and drops many arrays of labels. By default glibc returns each to the system, and
// touching the next one anew takes a tenth of the time on graphs of a million nodes.
void keep_freed_memory() {
#ifdef __GLIBC__
  mallopt(M_MMAP_THRESHOLD, 16 << 20);
  mallopt(M_TRIM_THRESHOLD, 64 << 20);
#endif
}

}  // namespace

int main(int argc, char** argv) {
  pottsbp::cli::hold_closed_streams();
  pottsbp::cli::exit_if_a_thread_is_refused();
  keep_freed_memory();
  pottsbp::cli::watch_for_interrupts();
  const int exit_code = pottsbp::cli::make_program()->run(argc, argv, std::cout, std::cerr);
  pottsbp::cli::end_if_interrupted();
  return exit_code;
}
