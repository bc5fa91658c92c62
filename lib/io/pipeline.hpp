#pragma once

#include <cstddef>
#include <exception>
#include <functional>
#include <span>
#include <vector>

#include "machine/tasks.hpp"

namespace pottsbp::io {

std::size_t pipeline_slot_count();
std::size_t wave_slot_count();
void run_slots(std::size_t slots, const std::function<bool(std::size_t)>& produce,
               const std::function<void(std::size_t)>& work,
               const std::function<void(std::size_t)>& consume);

// Streams items through a few reused Slots, so that memory is bounded. `produce` fills a slot or
// returns false, `work` runs in parallel, and `consume` sees the slots one at a time, in order.
// When stages throw, the earliest item's exception leaves, as it would from a serial loop.
template <typename Slot, typename Produce, typename Work, typename Consume>
void run_pipeline(const Produce& produce, const Work& work, const Consume& consume) {
  struct alignas(128) Padded {
    Slot slot;
  };
  std::vector<Padded> ring(pipeline_slot_count());
  run_slots(
      ring.size(), [&](std::size_t index) { return produce(ring[index].slot); },
      [&](std::size_t index) { work(ring[index].slot); },
      [&](std::size_t index) { consume(ring[index].slot); });
}

// The same in waves, for stages that are parallel themselves. `consume` gets a span of slots.
template <typename Slot, typename Produce, typename Work, typename Consume>
void run_in_waves(std::size_t slots, const Produce& produce, const Work& work,
                  const Consume& consume) {
  std::vector<Slot> wave(slots);
  for (std::size_t count = slots; count == slots;) {
    std::exception_ptr later_error;
    try {
      for (count = 0; count < slots && produce(wave[count]);) ++count;
    } catch (...) {
      later_error = std::current_exception();
    }
    run_tasks(count, {}, [&](std::size_t index) { work(wave[index]); });
    consume(std::span<const Slot>(wave).first(count));
    if (later_error) std::rethrow_exception(later_error);
  }
}

}  // namespace pottsbp::io
