#pragma once

#include <exception>
#include <string>

// Under a limit on memory or on processes, the system may refuse oneTBB a thread.

namespace pottsbp::cli {

// The error's own words, or for such a refusal its causes and remedies.
std::string explain(const std::exception& error);

// oneTBB also starts threads from its own threads and from destructors, where nothing can catch the
// error. From now on that ends the process as other errors do, and not with an abort.
void exit_if_a_thread_is_refused();

}  // namespace pottsbp::cli
