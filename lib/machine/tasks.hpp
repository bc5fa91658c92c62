#pragma once

#include <algorithm>
#include <cstddef>
#include <functional>
#include <stop_token>

// Coarse parallel loops in the caller's TBB arena. How the work is cut never depends on the thread
// count, so neither do the results.

namespace pottsbp {

// Until the calling thread ends, it does all of its work alone and makes no call into oneTBB. That
// is for the child of a fork(), where a thread that is gone may hold one of oneTBB's locks.
void avoid_tbb_on_this_thread();
bool avoids_tbb();

// For measurements. While one lives, its thread hands it each parallel loop and pipeline, to be run
// on that thread alone.
class TaskRunner {
 public:
  using Stage = std::function<void(std::size_t)>;

  TaskRunner();
  TaskRunner(const TaskRunner&) = delete;
  TaskRunner& operator=(const TaskRunner&) = delete;
  virtual ~TaskRunner();

  // That of the calling thread, or null.
  static TaskRunner* current();

  virtual void run_loop(std::size_t count, const Stage& task) = 0;
  // Each item passes the three stages in one of `slots`, until `produce` returns false.
  virtual void run_pipeline(std::size_t slots, const std::function<bool(std::size_t)>& produce,
                            const Stage& work, const Stage& consume) = 0;

 private:
  TaskRunner* outer_;
};

// Runs `work`, during which a thread that waits takes on no task from outside it.
void run_isolated(const std::function<void()>& work);

// Runs every task once, and throws Cancelled when `stop` is triggered between tasks. When tasks
// throw, the exception of the lowest one leaves, as it would from a serial loop.
void run_tasks(std::size_t count, const std::stop_token& stop,
               const std::function<void(std::size_t task)>& body);

// Cuts [0, count) into blocks of `block_size` and runs them as run_tasks does.
void run_blocks(std::size_t count, std::size_t block_size, const std::stop_token& stop,
                const std::function<void(std::size_t begin, std::size_t end)>& body);

// A block of cheap items that is worth a task.
inline constexpr std::size_t default_block_size = std::size_t{1} << 15;

constexpr std::size_t block_count(std::size_t count, std::size_t block_size) {
  return (count + block_size - 1) / block_size;
}

// Items that are worth waking the threads for are cut finely enough to keep many of them busy.
constexpr std::size_t block_size_for(std::size_t count) {
  return count <= default_block_size / 4
             ? default_block_size
             : std::clamp(count / 256, default_block_size / 32, default_block_size);
}

template <typename Body>
void for_each_index(std::size_t count, std::size_t block_size, const std::stop_token& stop,
                    const Body& body) {
  run_blocks(count, block_size, stop, [&](std::size_t begin, std::size_t end) {
    for (std::size_t index = begin; index < end; ++index) body(index);
  });
}

template <typename Body>
void for_each_index(std::size_t count, const std::stop_token& stop, const Body& body) {
  for_each_index(count, block_size_for(count), stop, body);
}

}  // namespace pottsbp
