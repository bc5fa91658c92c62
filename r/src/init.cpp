#include <R_ext/Rdynload.h>
#include <R_ext/Visibility.h>

#include "call.hpp"
#include "routines.hpp"

// Last, because it opens cpp11's namespace.
#include <cpp11/declarations.hpp>

namespace pottsbp::r {
namespace {

// An R error or an interrupt travels as an exception up to here, so that destructors run.
template <auto routine, typename... Arguments>
SEXP with_unwinding(Arguments... arguments) {
  BEGIN_CPP11
  return routine(arguments...);
  END_CPP11
}

template <auto routine, typename... Arguments>
R_CallMethodDef entry_for(const char* name, cpp11::sexp (* /*signature*/)(Arguments...)) {
  SEXP (*const function)(Arguments...) = with_unwinding<routine, Arguments...>;
  // Compilers take a cast between function types without a warning if it goes through this one.
  const auto untyped = reinterpret_cast<void (*)()>(function);
  return {name, reinterpret_cast<DL_FUNC>(untyped), sizeof...(Arguments)};
}

#define POTTSBP_ROUTINE(name) entry_for<name>(#name, name)

const R_CallMethodDef routines[] = {
    POTTSBP_ROUTINE(graph_from_edges), POTTSBP_ROUTINE(graph_from_rows),
    POTTSBP_ROUTINE(graph_from_file),  POTTSBP_ROUTINE(free_graph),
    POTTSBP_ROUTINE(find_communities), POTTSBP_ROUTINE(classify_nodes),
    POTTSBP_ROUTINE(start_tracker),    POTTSBP_ROUTINE(tracker_record),
    POTTSBP_ROUTINE(update_by_edges),  POTTSBP_ROUTINE(update_to_graph),
    POTTSBP_ROUTINE(tracked_result),   POTTSBP_ROUTINE(write_tracker),
    POTTSBP_ROUTINE(read_tracker),     {},
};

}  // namespace
}  // namespace pottsbp::r

extern "C" attribute_visible void R_init_pottsbp(DllInfo* library) {
  R_registerRoutines(library, nullptr, pottsbp::r::routines, nullptr, nullptr);
  R_useDynamicSymbols(library, FALSE);
  R_forceSymbols(library, TRUE);
  pottsbp::r::guard_fork();
}
