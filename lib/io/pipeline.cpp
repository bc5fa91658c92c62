#include "io/pipeline.hpp"

#include <oneapi/tbb/global_control.h>
#include <oneapi/tbb/parallel_pipeline.h>
#include <oneapi/tbb/task_arena.h>

#include <algorithm>
#include <atomic>
#include <exception>

#include "machine/parallel.hpp"

namespace pottsbp::io {

std::size_t pipeline_slot_count() {
  if (avoids_tbb()) return 1;
  // The serial stages cannot feed more than this.
  constexpr int most_slots = 32;
  return static_cast<std::size_t>(
      std::min(2 * tbb::this_task_arena::max_concurrency(), most_slots));
}

std::size_t wave_slot_count() {
  if (avoids_tbb()) return 1;
  using Control = tbb::global_control;
  return std::min<std::size_t>(6 * Control::active_value(Control::max_allowed_parallelism), 128);
}

void run_slots(std::size_t slots, const std::function<bool(std::size_t)>& produce,
               const std::function<void(std::size_t)>& work,
               const std::function<void(std::size_t)>& consume) {
  if (TaskRunner* const runner = TaskRunner::current())
    return runner->run_pipeline(slots, produce, work, consume);
  if (avoids_tbb()) {
    for (; produce(0); consume(0)) work(0);
    return;
  }
  std::vector<std::exception_ptr> errors(slots);
  std::exception_ptr first_error;
  std::atomic<bool> failed = false;
  const auto attempt = [&](std::size_t slot, const auto& stage) {
    try {
      if (!errors[slot]) stage(slot);
    } catch (...) {
      errors[slot] = std::current_exception();
      failed = true;
    }
    return slot;
  };

  std::size_t produced = 0;
  const auto first_stage = [&](tbb::flow_control& flow) {
    const std::size_t slot = produced++ % slots;
    bool more = !failed;
    if (more) attempt(slot, [&](std::size_t) { more = produce(slot); });
    if (!more) flow.stop();
    return slot;
  };
  const auto middle_stage = [&](std::size_t slot) { return attempt(slot, work); };
  const auto last_stage = [&](std::size_t slot) {
    if (!first_error) first_error = errors[attempt(slot, consume)];
  };
  using tbb::filter_mode;
  tbb::task_group_context context(tbb::task_group_context::isolated);
  tbb::parallel_pipeline(
      slots,
      tbb::make_filter<void, std::size_t>(filter_mode::serial_in_order, first_stage) &
          tbb::make_filter<std::size_t, std::size_t>(filter_mode::parallel, middle_stage) &
          tbb::make_filter<std::size_t, void>(filter_mode::serial_in_order, last_stage),
      context);
  if (first_error) std::rethrow_exception(first_error);
}

}  // namespace pottsbp::io
