#include "machine/parallel.hpp"

#include <tbb/parallel_for.h>
#include <tbb/task_arena.h>
#include <tbb/task_group.h>

#include <atomic>
#include <exception>
#include <mutex>
#include <numeric>
#include <vector>

#include "pottsbp/error.hpp"

namespace pottsbp {
namespace {

thread_local bool thread_avoids_tbb = false;
thread_local TaskRunner* runner_of_thread = nullptr;

}  // namespace

void avoid_tbb_on_this_thread() { thread_avoids_tbb = true; }

bool avoids_tbb() { return thread_avoids_tbb; }

TaskRunner::TaskRunner() : outer_(std::exchange(runner_of_thread, this)) {}

TaskRunner::~TaskRunner() { runner_of_thread = outer_; }

TaskRunner* TaskRunner::current() { return runner_of_thread; }

void run_isolated(const std::function<void()>& work) {
  avoids_tbb() ? work() : tbb::this_task_arena::isolate(work);
}

void run_tasks(std::size_t count, const std::stop_token& stop,
               const std::function<void(std::size_t task)>& body) {
  if (stop.stop_requested()) throw Cancelled();
  if (count <= 1) {
    if (count == 1) body(0);
    return;
  }
  std::atomic<std::size_t> failed_task = count;
  std::exception_ptr failure;
  std::mutex failure_mutex;
  const auto run = [&](std::size_t task) {
    if (task > failed_task.load(std::memory_order_relaxed) || stop.stop_requested()) return;
    try {
      body(task);
    } catch (...) {
      const std::scoped_lock lock(failure_mutex);
      if (task > failed_task) return;
      failed_task = task;
      failure = std::current_exception();
    }
  };
  if (runner_of_thread != nullptr) {
    runner_of_thread->run_loop(count, run);
  } else if (avoids_tbb()) {
    for (std::size_t task = 0; task < count; ++task) run(task);
  } else {
    // Isolated, or the cancellation of a caller's task group would skip tasks in silence.
    tbb::task_group_context context(tbb::task_group_context::isolated);
    tbb::parallel_for(std::size_t{0}, count, run, tbb::simple_partitioner(), context);
  }
  if (stop.stop_requested()) throw Cancelled();
  if (failure) std::rethrow_exception(failure);
}

void run_blocks(std::size_t count, std::size_t block_size, const std::stop_token& stop,
                const std::function<void(std::size_t begin, std::size_t end)>& body) {
  run_tasks(block_count(count, block_size), stop, [&](std::size_t block) {
    body(block * block_size, std::min(count, (block + 1) * block_size));
  });
}

std::uint64_t exclusive_prefix_sum(std::span<std::uint64_t> values, const std::stop_token& stop) {
  std::uint64_t* const data = values.data();
  std::vector<std::uint64_t> before = map_blocks(
      values.size(), stop,
      [&](std::size_t begin, std::size_t end) { return std::reduce(data + begin, data + end); });
  before.push_back(0);
  std::exclusive_scan(before.begin(), before.end(), before.begin(), std::uint64_t{0});
  const std::size_t size = block_size_for(values.size());
  run_blocks(values.size(), size, stop, [&](std::size_t begin, std::size_t end) {
    std::uint64_t sum = before[begin / size];
    for (std::size_t index = begin; index < end; ++index) sum += std::exchange(data[index], sum);
  });
  return before.back();
}

}  // namespace pottsbp
