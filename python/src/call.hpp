#pragma once

#include <chrono>
#include <condition_variable>
#include <cstdint>
#include <functional>
#include <mutex>
#include <optional>
#include <stop_token>

namespace pottsbp::python {

using Threads = std::optional<std::uint32_t>;

// How often a thread that waits looks for signals.
inline constexpr std::chrono::milliseconds signal_interval{50};

// One long call into the library. The work has a thread of its own, which never touches Python,
// while the calling thread waits without the GIL and wakes for signals and callbacks.
class Call {
 public:
  // Throws what `work` throws. When a signal handler or a callback raises, it triggers stop(),
  // waits for `work` to end and throws that instead.
  void run(const std::function<void()>& work);
  // The same, where plain TBB algorithms use `threads`, or the library's default.
  void run_parallel(Threads threads, const std::function<void()>& work);

  // For `work`: runs `task` on the calling thread, with the GIL, and waits for it.
  void call_back(const std::function<void()>& task);

  [[nodiscard]] std::stop_token stop() const { return stop_.get_token(); }

 private:
  // Returns whether the work has ended, and sets `task` to a callback that is due.
  bool wait(const std::function<void()>*& task);

  std::stop_source stop_;
  std::mutex mutex_;
  std::condition_variable changed_;
  const std::function<void()>* task_ = nullptr;
  bool done_ = false;
};

// Runs `work`, which must not throw, while other threads may have the GIL.
void run_without_gil(const std::function<void()>& work);

template <typename Work>
auto without_gil(const Work& work) {
  decltype(work()) result{};
  run_without_gil([&] { result = work(); });
  return result;
}

// oneTBB's threads do not survive fork(). From now on they are ended before each one, so that the
// child starts its own.
void guard_fork();
// `wanted`, or 1 in a process that was forked while those threads were at work. Its calls then
// keep out of oneTBB altogether.
Threads usable_threads(Threads wanted);

}  // namespace pottsbp::python
