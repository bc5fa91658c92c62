#include "machine/workers.hpp"

#include <sys/mman.h>
#include <tbb/global_control.h>
#include <tbb/info.h>

#include <algorithm>
#include <cmath>
#include <deque>
#include <string>
#include <utility>

#include "machine/arena.hpp"
#include "machine/buffer.hpp"
#include "machine/cgroup.hpp"
#include "machine/parallel.hpp"
#include "machine/shares.hpp"
#include "machine/task_queues.hpp"
#include "pottsbp/error.hpp"

namespace pottsbp {
namespace {

std::uint32_t current_arena_size() {
  if (avoids_tbb()) return 1;
  return static_cast<std::uint32_t>(tbb::this_task_arena::max_concurrency());
}

// The most threads that TBB gives, the caller among them.
std::uint32_t tbb_thread_limit() {
  if (avoids_tbb()) return 1;
  using Control = tbb::global_control;
  return static_cast<std::uint32_t>(std::clamp<std::size_t>(
      Control::active_value(Control::max_allowed_parallelism), 1, Workers::max_threads));
}

std::uint32_t default_thread_count() {
  const std::uint32_t threads =
      std::min({current_arena_size(), tbb_thread_limit(), Topology::flat().cpu_count()});
  if (threads == 1) return 1;
  const double quota = std::ceil(cgroup_cpu_quota().value_or(threads));
  return static_cast<std::uint32_t>(std::clamp<double>(quota, 1, threads));
}

Topology topology_for(std::uint32_t threads, Numa numa) {
  if (numa == Numa::off || threads == 1) return Topology::flat();
  // TBB does not say whose arena this is, but one of another size than its own is the caller's.
  const bool stays_in_callers_arena =
      threads == current_arena_size() &&
      threads != static_cast<std::uint32_t>(tbb::info::default_concurrency());
  return stays_in_callers_arena ? Topology::flat() : Topology::detect();
}

}  // namespace

struct Workers::State {
  State(std::uint32_t thread_count, Numa mode, Topology machine)
      : threads(thread_count), numa(mode), topology(std::move(machine)) {
    if (threads == 0 || threads > max_threads) {
      throw OptionError("the number of threads is " + std::to_string(threads) + ", expected 1 to " +
                        std::to_string(max_threads));
    }
    const std::uint32_t tbb_workers = std::min(threads, tbb_thread_limit()) - 1;
    if (threads != current_arena_size()) whole.emplace(threads - 1, tbb_workers);
    if (numa == Numa::automatic) share_out_threads();
    if (places.size() > 1) {
      make_domain_arenas(tbb_workers);
    } else {
      domain_threads = {threads};
    }
  }

  void share_out_threads() {
    std::vector<std::uint32_t> cpus;
    for (const Topology::Domain& domain : topology.domains()) {
      cpus.push_back(static_cast<std::uint32_t>(domain.cpus.size()));
    }
    const std::vector<std::uint64_t> first = split_in_proportion(threads, cpus);
    for (std::size_t place = 0; place < cpus.size(); ++place) {
      if (first[place] == first[place + 1]) continue;
      places.push_back(place);
      domain_threads.push_back(static_cast<std::uint32_t>(first[place + 1] - first[place]));
    }
  }

  // The calling thread is one of the first domain's.
  [[nodiscard]] std::uint32_t helpers(std::uint32_t domain) const {
    return domain_threads[domain] - (domain == 0 ? 1 : 0);
  }

  void make_domain_arenas(std::uint32_t tbb_workers) {
    for (std::uint32_t domain = 0; domain < places.size(); ++domain) {
      const std::uint32_t lent = std::min(helpers(domain), tbb_workers);
      arenas.emplace_back(helpers(domain), lent);
      tbb_workers -= lent;
    }
  }

  // The caller ends by waiting in each arena, so all tasks run even if TBB has no worker to spare.
  void run_on_domains(std::size_t count, const TaskBody& body) {
    struct Crew {
      tbb::task_group_context context{tbb::task_group_context::isolated};
      tbb::task_group group{context};
    };
    TaskQueues queues(count, domain_threads, body);
    std::vector<Crew> crews(arenas.size());
    const auto drain = [&](std::uint32_t domain) {
      queues.drain(domain, topology, places[domain]);
    };
    for (std::uint32_t domain = 0; domain < arenas.size(); ++domain) {
      arenas[domain].execute([&] {
        const std::size_t wanted = std::min<std::size_t>(helpers(domain), count);
        for (std::size_t helper = 0; helper < wanted; ++helper) {
          crews[domain].group.run([&drain, domain] { drain(domain); });
        }
      });
    }
    arenas[0].execute([&] { drain(0); });
    for (std::size_t domain = 0; domain < arenas.size(); ++domain) {
      arenas[domain].execute([&] { crews[domain].group.wait(); });
    }
    queues.rethrow_failure();
  }

  std::uint32_t threads;
  Numa numa;
  Topology topology;
  std::optional<Arena> whole;  // Empty when the current arena has the right size.
  // For each domain that has threads: their number, its index in `topology`, and its arena.
  std::vector<std::uint32_t> domain_threads;
  std::vector<std::size_t> places;
  std::deque<Arena> arenas;
};

Workers::Workers(std::optional<std::uint32_t> threads, Numa numa) {
  const std::uint32_t count = threads ? *threads : default_thread_count();
  state_ = std::make_unique<State>(count, numa, topology_for(count, numa));
}

Workers::Workers(std::optional<std::uint32_t> threads, Numa numa, Topology topology) {
  const std::uint32_t count = threads.value_or(topology.cpu_count());
  state_ = std::make_unique<State>(count, numa, std::move(topology));
}

Workers::~Workers() = default;

std::uint32_t Workers::thread_count() const { return state_->threads; }

std::uint32_t Workers::domain_count() const {
  return static_cast<std::uint32_t>(state_->domain_threads.size());
}

const std::vector<std::uint32_t>& Workers::domain_threads() const { return state_->domain_threads; }

const Topology& Workers::topology() const { return state_->topology; }

Topology::Domain Workers::domain(std::uint32_t index) const {
  const std::vector<Topology::Domain>& domains = state_->topology.domains();
  if (domain_count() > 1) return domains[state_->places[index]];
  Topology::Domain all{.memory_node = domains[0].memory_node};
  for (const Topology::Domain& part : domains) {
    all.cpus.insert(all.cpus.end(), part.cpus.begin(), part.cpus.end());
  }
  std::sort(all.cpus.begin(), all.cpus.end());
  return all;
}

void Workers::execute(const std::function<void()>& work) {
  if (std::optional<Arena>& whole = state_->whole) {
    whole->execute(work);
  } else {
    work();
  }
}

void Workers::for_each_task(std::size_t count, const TaskBody& body) {
  if (count <= 1 || state_->threads == 1) {
    for (std::size_t task = 0; task < count; ++task) body(task, 0);
  } else if (domain_count() > 1) {
    state_->run_on_domains(count, body);
  } else {
    execute([&] { run_tasks(count, {}, [&](std::size_t task) { body(task, 0); }); });
  }
}

void Workers::spread(std::span<std::byte> pages) const {
  const bool interleaves =
      state_->numa == Numa::interleave && state_->topology.domains().size() > 1;
  if (domain_count() > 1 || interleaves) state_->topology.interleave(pages);
}

void Workers::place(void* data, std::span<const std::uint64_t> first_item, std::size_t item_bytes) {
  const bool interleaves =
      state_->numa == Numa::interleave && state_->topology.domains().size() > 1;
  if (first_item.empty() || (domain_count() == 1 && !interleaves)) return;
  // A smaller block shares its pages with the heap, where a policy would outlive it.
  if (first_item.back() * item_bytes < huge_page) return;
  const std::span bytes(static_cast<std::byte*>(data), first_item.back() * item_bytes);
  if (interleaves) return spread(bytes);
  // A page that has served before would stay where it is.
  madvise(data, bytes.size(), MADV_DONTNEED);
  const std::vector<std::uint64_t> first_byte =
      page_boundaries(first_item, item_bytes, state_->domain_threads);
  for (std::uint32_t domain = 0; domain < domain_count(); ++domain) {
    const std::size_t length = first_byte[domain + 1] - first_byte[domain];
    state_->topology.prefer_domain(bytes.subspan(first_byte[domain], length),
                                   state_->places[domain]);
  }
}

}  // namespace pottsbp
