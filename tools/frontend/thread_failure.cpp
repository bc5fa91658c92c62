#include "frontend/thread_failure.hpp"

#include <cerrno>
#include <cstdio>
#include <cstdlib>
#include <new>
#include <string_view>

namespace pottsbp::cli {
namespace {

constexpr const char* no_memory = "out of memory";
constexpr const char* no_thread =
    "the system refuses another thread: give fewer --threads, or raise the limit on memory "
    "(ulimit -v) or on processes (ulimit -u)";

// Null for any other error. It allocates nothing.
const char* shortage_behind(const std::exception& error) {
  if (dynamic_cast<const std::bad_alloc*>(&error) != nullptr) return no_memory;
  // oneTBB throws a plain std::runtime_error.
  return std::string_view(error.what()).starts_with("pthread_create") ? no_thread : nullptr;
}

std::terminate_handler usual_handler = nullptr;

void end_process() {
  try {
    if (std::current_exception()) throw;
  } catch (const std::exception& error) {
    if (const char* const cause = shortage_behind(error)) {
      std::fprintf(stderr, "%s: error: %s\n", program_invocation_short_name, cause);
      std::_Exit(EXIT_FAILURE);
    }
    usual_handler();
  } catch (...) {
    usual_handler();
  }
  usual_handler();
}

}  // namespace

std::string explain(const std::exception& error) {
  const char* const cause = shortage_behind(error);
  return cause != nullptr ? cause : error.what();
}

void exit_if_a_thread_is_refused() { usual_handler = std::set_terminate(end_process); }

}  // namespace pottsbp::cli
