#include "call.hpp"

#include <cxxabi.h>
#include <nanobind/nanobind.h>
#include <pthread.h>
#include <tbb/global_control.h>
#include <unistd.h>

#include <atomic>
#include <chrono>
#include <exception>
#include <thread>

#include "machine/parallel.hpp"
#include "machine/workers.hpp"

namespace nb = nanobind;

namespace pottsbp::python {
namespace {

std::atomic<int> running_calls = 0;
std::atomic<bool> pool_exists = false;
// This process has inherited a pool without its threads, and can neither use nor end it.
std::atomic<bool> pool_lost = false;

struct Running {
  Running() {
    ++running_calls;
    pool_exists = true;
  }
  Running(const Running&) = delete;
  Running& operator=(const Running&) = delete;
  ~Running() { --running_calls; }
};

// os.fork() holds the GIL, so no call starts meanwhile.
void end_pool_before_fork() {
  if (!pool_exists || pool_lost || running_calls > 0) return;
  tbb::task_scheduler_handle pool{tbb::attach{}};
  pool_exists = !tbb::finalize(pool, std::nothrow);
}

void note_pool_in_child() { pool_lost = pool_exists.load(); }

// At exit, Python before 3.14 unwinds a daemon thread that wants the GIL. That would abort the
// process in our frames, so the thread sleeps instead, as it does in later versions.
template <typename Work>
void sleep_if_python_exits(const Work& work) {
  try {
    work();
  } catch (const abi::__forced_unwind&) {
    while (true) pause();
  }
}

}  // namespace

void Call::run(const std::function<void()>& work) {
  const Running running;
  std::exception_ptr work_error;
  std::thread worker([&] {
    if (pool_lost) avoid_tbb_on_this_thread();
    try {
      work();
    } catch (...) {
      work_error = std::current_exception();
    }
    const std::lock_guard lock(mutex_);
    done_ = true;
    changed_.notify_all();
  });

  std::exception_ptr python_error;
  const std::function<void()>* task = nullptr;
  while (!wait(task)) {
    if (python_error) continue;
    try {
      if (task != nullptr) sleep_if_python_exits(*task);
      if (PyErr_CheckSignals() != 0) throw nb::python_error();
    } catch (...) {
      python_error = std::current_exception();
      stop_.request_stop();
    }
  }
  worker.join();
  if (python_error) std::rethrow_exception(python_error);
  if (work_error) std::rethrow_exception(work_error);
}

bool Call::wait(const std::function<void()>*& task) {
  return without_gil([&] {
    std::unique_lock lock(mutex_);
    if (task != nullptr) {
      task_ = nullptr;
      changed_.notify_all();
    }
    changed_.wait_for(lock, signal_interval, [this] { return done_ || task_ != nullptr; });
    task = task_;
    return done_;
  });
}

void Call::run_parallel(Threads threads, const std::function<void()>& work) {
  run([&] { Workers(usable_threads(threads), Numa::off).execute(work); });
}

void Call::call_back(const std::function<void()>& task) {
  std::unique_lock lock(mutex_);
  task_ = &task;
  changed_.notify_all();
  changed_.wait(lock, [this] { return task_ == nullptr; });
}

void run_without_gil(const std::function<void()>& work) {
  sleep_if_python_exits([&] {
    PyThreadState* const state = PyEval_SaveThread();
    work();
    PyEval_RestoreThread(state);
  });
}

void guard_fork() { pthread_atfork(end_pool_before_fork, nullptr, note_pool_in_child); }

Threads usable_threads(Threads wanted) { return pool_lost ? 1 : wanted; }

}  // namespace pottsbp::python
