#pragma once

#include <cstddef>
#include <cstdint>
#include <functional>
#include <memory>
#include <optional>
#include <span>
#include <vector>

#include "machine/topology.hpp"
#include "pottsbp/options.hpp"

namespace pottsbp {

// The threads of one detect() call, grouped by NUMA domain. A list of tasks of equal cost is cut
// into one contiguous range per domain, in proportion to the domains' threads.
class Workers {
 public:
  static constexpr std::uint32_t max_threads = 4096;

  // Without `threads`: the size of the current arena, within the affinity mask, the cgroup's CPU
  // quota and TBB's global limit. An arena that the caller made is not left, and so is one domain,
  // unless another size is needed. Throws OptionError for 0 threads or more than max_threads.
  Workers(std::optional<std::uint32_t> threads, Numa numa);
  // On the given machine, and without `threads` on all its CPUs.
  Workers(std::optional<std::uint32_t> threads, Numa numa, Topology topology);
  Workers(const Workers&) = delete;
  Workers& operator=(const Workers&) = delete;
  ~Workers();

  [[nodiscard]] std::uint32_t thread_count() const;
  [[nodiscard]] std::uint32_t domain_count() const;
  [[nodiscard]] const std::vector<std::uint32_t>& domain_threads() const;
  [[nodiscard]] const Topology& topology() const;
  // The memory node and the CPUs of a domain. A lone domain has all CPUs, and binds no thread.
  [[nodiscard]] Topology::Domain domain(std::uint32_t index) const;

  // Runs `work` where plain TBB algorithms use all thread_count() threads. The other methods may
  // be called from inside it.
  void execute(const std::function<void()>& work);

  // Runs every task once. Threads take their own domain's tasks first, and then help elsewhere.
  // `domain` is that of the running thread. One thread runs the tasks in ascending order.
  // When a task throws, some others are skipped, and the exception leaves once all have ended.
  void for_each_task(std::size_t count,
                     const std::function<void(std::size_t task, std::uint32_t domain)>& body);

  // Places the pages of `data`, whose contents are lost, with the domains that own them:
  // task t owns the bytes from first_item[t] * item_bytes to first_item[t + 1] * item_bytes. `data`
  // is a Buffer's.
  void place(void* data, std::span<const std::uint64_t> first_item, std::size_t item_bytes);

  // Deals untouched whole pages to all domains in turn. That suits an array which any thread reads.
  void spread(std::span<std::byte> pages) const;

 private:
  struct State;
  std::unique_ptr<State> state_;
};

}  // namespace pottsbp
