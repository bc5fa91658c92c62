#include "call.hpp"

#include <pthread.h>
#include <tbb/global_control.h>

#include <chrono>
#include <future>
#include <string>
#include <utility>
#include <vector>

#include "c/handles.hpp"
#include "machine/workers.hpp"
#include "vectors.hpp"

namespace pottsbp::r {
namespace {

constexpr std::chrono::milliseconds interrupt_interval{50};

bool threads_may_exist = false;

const char* kind_of(pottsbp_code code) {
  if (code == POTTSBP_ERROR_OPTION) return "option";
  if (code == POTTSBP_ERROR_INPUT) return "input";
  return code == POTTSBP_ERROR_MEMORY ? "memory" : "other";
}

void set_plain_options(pottsbp_options* options, const cpp11::list& values) {
  for (R_xlen_t at = 0; at < values.size(); ++at) {
    const std::string name = values.names()[at];
    check([&](pottsbp_error** error) {
      if (!Rf_isString(values[at])) {
        const auto number = cpp11::as_cpp<double>(values[at]);
        return pottsbp_options_set_number(options, name.c_str(), number, error);
      }
      const auto text = cpp11::as_cpp<std::string>(values[at]);
      return pottsbp_options_set(options, name.c_str(), text.c_str(), error);
    });
  }
}

void set_assignments(pottsbp_options* options, decltype(pottsbp_options_set_pins) set, SEXP given) {
  if (Rf_isNull(given)) return;
  const auto nodes = from_zero(cpp11::list(given)["nodes"]);
  const auto communities = from_zero(cpp11::list(given)["communities"]);
  check([&](pottsbp_error** error) {
    return set(options, nodes.size(), nodes.data(), communities.data(), error);
  });
}

// The C interface takes no names of columns, and its warnings would count them from 0.
void set_features(pottsbp_options* options, SEXP given) {
  if (Rf_isNull(given)) return;
  const SparseRows rows{cpp11::list(given)};
  const auto names = cpp11::as_cpp<std::vector<std::string>>(cpp11::list(given)["names"]);
  check(as_step([&] {
    const std::vector<float> values(rows.values, rows.values + rows.columns.size());
    options->solving.features = Features::from_csr(static_cast<std::uint32_t>(names.size()),
                                                   rows.offsets, rows.columns, values, names);
  }));
}

// R forks only on its main thread, and so never during a call.
void end_threads() {
  if (!threads_may_exist) return;
  tbb::task_scheduler_handle threads{tbb::attach{}};
  threads_may_exist = !tbb::finalize(threads, std::nothrow);
}

}  // namespace

Step as_step(std::function<void()> work) {
  return [work = std::move(work)](pottsbp_error** error) { return c::guarded(error, work); };
}

void check(const Step& step) {
  pottsbp_error* error = nullptr;
  const pottsbp_code code = step(&error);
  const Owned<pottsbp_error> owned(error);
  if (code == POTTSBP_OK) return;
  cpp11::package("pottsbp")["fail_in_library"](kind_of(code), pottsbp_error_message(error));
}

Call::Call(const cpp11::list& settings) {
  pottsbp_options* options = nullptr;
  check([&](pottsbp_error** error) { return pottsbp_options_new(&options, error); });
  options_.reset(options);
  pottsbp_stop* stop = nullptr;
  check([&](pottsbp_error** error) { return pottsbp_stop_new(&stop, error); });
  stop_.reset(stop);
  check([&](pottsbp_error** error) { return pottsbp_options_set_stop(options, stop, error); });

  set_plain_options(options, cpp11::list(settings["options"]));
  set_assignments(options, pottsbp_options_set_pins, settings["pins"]);
  set_assignments(options, pottsbp_options_set_init, settings["init"]);
  set_features(options, settings["features"]);
}

void Call::run(const Step& step) const {
  threads_may_exist = true;
  check([&](pottsbp_error** error) {
    std::future<pottsbp_code> outcome = std::async(std::launch::async, step, error);
    try {
      while (outcome.wait_for(interrupt_interval) != std::future_status::ready) {
        cpp11::check_user_interrupt();
      }
    } catch (...) {
      pottsbp_stop_request(stop_.get());
      outcome.wait();
      pottsbp_error_free(*error);
      throw;
    }
    return outcome.get();
  });
}

void Call::run_parallel(const std::function<void()>& work) const {
  run(as_step([&] { Workers(options_->solving.threads, Numa::off).execute(work); }));
}

void guard_fork() { pthread_atfork(end_threads, nullptr, nullptr); }

}  // namespace pottsbp::r
