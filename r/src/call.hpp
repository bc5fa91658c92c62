#pragma once

// How R calls the C interface: who frees a handle, and what becomes of errors and Ctrl-C.

#include <cpp11.hpp>
#include <functional>
#include <memory>

#include "pottsbp/pottsbp.h"

namespace pottsbp::r {

struct Free {
  void operator()(pottsbp_error* error) const { pottsbp_error_free(error); }
  void operator()(pottsbp_options* options) const { pottsbp_options_free(options); }
  void operator()(pottsbp_stop* stop) const { pottsbp_stop_free(stop); }
  void operator()(pottsbp_graph* graph) const { pottsbp_graph_free(graph); }
  void operator()(pottsbp_result* result) const { pottsbp_result_free(result); }
  void operator()(pottsbp_classification* found) const { pottsbp_classification_free(found); }
  void operator()(pottsbp_communities* table) const { pottsbp_communities_free(table); }
  void operator()(pottsbp_tracker* tracker) const { pottsbp_tracker_free(tracker); }
};

template <typename Handle>
using Owned = std::unique_ptr<Handle, Free>;

// A function of the C interface, with all of its arguments but the last.
using Step = std::function<pottsbp_code(pottsbp_error**)>;

// For what only the C++ interface offers. Its exceptions become the errors of the C interface.
Step as_step(std::function<void()> work);

// Raises an R condition if `step` fails.
void check(const Step& step);

// The options of one call from R, and the way to run its long steps.
class Call {
 public:
  // `settings` is what as_settings() makes in R.
  explicit Call(const cpp11::list& settings);

  [[nodiscard]] pottsbp_options* options() const { return options_.get(); }

  // As check(), but Ctrl-C stops the step. It has a thread of its own, and so must not touch R.
  void run(const Step& step) const;

  // The same for work with the C++ interface, on as many threads as the options say.
  void run_parallel(const std::function<void()>& work) const;

  // As run(), for a step that makes a handle.
  template <typename Handle>
  Owned<Handle> make(const std::function<pottsbp_code(Handle**, pottsbp_error**)>& step) const {
    Owned<Handle> owned;
    run([&](pottsbp_error** error) {
      Handle* handle = nullptr;
      const pottsbp_code code = step(&handle, error);
      owned.reset(handle);
      return code;
    });
    return owned;
  }

 private:
  Owned<pottsbp_options> options_;
  Owned<pottsbp_stop> stop_;
};

// oneTBB's threads do not survive fork(), on which mclapply() rests. From now on they are ended
// before each one, so that the child starts its own.
void guard_fork();

// Hands a handle to R's garbage collector.
template <typename Handle>
cpp11::sexp to_pointer(Owned<Handle> handle) {
  const cpp11::sexp pointer = cpp11::safe[R_MakeExternalPtr](nullptr, R_NilValue, R_NilValue);
  cpp11::safe[R_RegisterCFinalizer](
      pointer, +[](SEXP garbage) { Free()(static_cast<Handle*>(R_ExternalPtrAddr(garbage))); });
  R_SetExternalPtrAddr(pointer, handle.release());
  return pointer;
}

// Null for a pointer that was serialised or freed.
template <typename Handle>
Handle* from_pointer(SEXP pointer) {
  if (TYPEOF(pointer) != EXTPTRSXP) return nullptr;
  return static_cast<Handle*>(R_ExternalPtrAddr(pointer));
}

}  // namespace pottsbp::r
