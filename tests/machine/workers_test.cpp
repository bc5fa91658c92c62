#include "machine/workers.hpp"

#include <gmock/gmock.h>
#include <sched.h>
#include <sys/syscall.h>
#include <tbb/global_control.h>
#include <tbb/parallel_for.h>
#include <tbb/task_arena.h>
#include <tbb/task_group.h>
#include <unistd.h>

#include <atomic>
#include <latch>
#include <numeric>
#include <stdexcept>
#include <thread>

#include "machine/buffer.hpp"
#include "machine/parallel.hpp"
#include "machine/shares.hpp"
#include "pottsbp/error.hpp"

namespace pottsbp {
namespace {

using ::testing::Each;
using ::testing::ElementsAre;
using Counts = std::vector<std::uint32_t>;

std::vector<unsigned> own_cpus() { return Topology::flat().domains()[0].cpus; }

void expect_each_task_once(Workers& workers, std::size_t count) {
  std::vector<std::atomic<int>> runs(count);
  workers.for_each_task(count, [&](std::size_t task, std::uint32_t domain) {
    runs[task] += domain < workers.domain_count() ? 1 : 100;
  });
  EXPECT_THAT(std::vector<int>(runs.begin(), runs.end()), Each(1));
}

class OnMachine : public ::testing::TestWithParam<Counts> {
 protected:
  Workers workers_{std::nullopt, Numa::automatic, Topology::synthetic(GetParam())};
};

INSTANTIATE_TEST_SUITE_P(Synthetic, OnMachine,
                         ::testing::Values(Counts{5}, Counts{2, 2}, Counts{1, 3},
                                           Counts{2, 2, 2, 2}, Counts{3, 1, 2, 1}, Counts(8, 1),
                                           Counts{1, 2, 1, 3, 1, 1, 2, 1}));

TEST_P(OnMachine, EachTaskRunsOnce) {
  EXPECT_EQ(workers_.domain_threads(), GetParam());
  for (const std::size_t count : {0, 1, 2, 7, 1000}) expect_each_task_once(workers_, count);
  workers_.execute([&] {
    EXPECT_EQ(tbb::this_task_arena::max_concurrency(), workers_.thread_count());
    expect_each_task_once(workers_, 100);
  });
}

// No task ends before all have begun, so this needs every thread, and leaves none free to help.
void expect_all_threads_at_home(Workers& workers, const Counts& domain_threads) {
  Counts owners;
  for (std::uint32_t domain = 0; domain < domain_threads.size(); ++domain) {
    owners.insert(owners.end(), domain_threads[domain], domain);
  }
  for (int round = 0; round < 3; ++round) {
    std::latch all_begun(workers.thread_count());
    Counts ran_in(owners.size());
    workers.for_each_task(owners.size(), [&](std::size_t task, std::uint32_t domain) {
      ran_in[task] = domain;
      all_begun.arrive_and_wait();
    });
    EXPECT_EQ(ran_in, owners);
  }
}

TEST_P(OnMachine, AllThreadsRunAtOnceAndTakeTheirOwnTasksFirst) {
  expect_all_threads_at_home(workers_, GetParam());
}

// As on a real machine of this size, where there are no guest threads.
TEST_P(OnMachine, TbbsOwnWorkersFillAllDomains) {
  const tbb::global_control limit(tbb::global_control::max_allowed_parallelism,
                                  workers_.thread_count());
  Workers workers(std::nullopt, Numa::automatic, Topology::synthetic(GetParam()));
  workers.execute([&] {
    run_tasks(100, {}, [](std::size_t) {});
    expect_all_threads_at_home(workers, GetParam());
  });
}

TEST(Topology, KeepsTheCpusWhoseMemoryMayNotBeUsed) {
  const Topology machine = Topology::synthetic({2, 3, 2, 1});
  for (const std::vector<unsigned>& allowed : {std::vector{1U}, std::vector{0U, 3U}}) {
    const Topology restricted = machine.with_memory_nodes(allowed);
    EXPECT_EQ(restricted.cpu_count(), 8);
    ASSERT_EQ(restricted.domains().size(), allowed.size());
    for (std::size_t index = 0; index < allowed.size(); ++index) {
      const Topology::Domain& domain = restricted.domains()[index];
      EXPECT_EQ(domain.memory_node, allowed[index]);
      EXPECT_THAT(domain.cpus, testing::IsSupersetOf(machine.domains()[allowed[index]].cpus));
    }
  }
}

TEST(Workers, FarMoreThreadsThanCpus) {
  Workers workers(100, Numa::off);
  expect_all_threads_at_home(workers, {100});
}

TEST_P(OnMachine, ExceptionsLeaveAndTheWorkersGoOn) {
  const auto fail = [](std::size_t task, std::uint32_t) {
    if (task % 30 == 29) throw std::range_error("task");
  };
  EXPECT_THROW(workers_.for_each_task(100, fail), std::range_error);
  expect_each_task_once(workers_, 100);
}

TEST_P(OnMachine, ACancelledCallerLosesNoTask) {
  tbb::task_group group;
  group.run_and_wait([&] {
    group.cancel();
    expect_each_task_once(workers_, 100);
  });
}

TEST(Workers, AnIdleDomainHelps) {
  Workers workers(std::nullopt, Numa::automatic, Topology::synthetic({1, 1}));
  // Whoever takes the first task of the second domain is stuck until all others are done.
  std::latch others_done(9);
  Counts ran_in(10);
  workers.for_each_task(10, [&](std::size_t task, std::uint32_t domain) {
    ran_in[task] = domain;
    task == 5 ? others_done.wait() : others_done.count_down();
  });
  EXPECT_THAT(Counts(ran_in.begin() + 6, ran_in.end()), Each(1 - ran_in[5]));
}

TEST(Workers, ThreadsAreSharedOutByCpus) {
  const Topology uneven = Topology::synthetic({4, 0, 2, 2});
  EXPECT_THAT(Workers(4, Numa::automatic, uneven).domain_threads(), ElementsAre(2, 1, 1));
  EXPECT_EQ(Workers(4, Numa::automatic, uneven).domain(1).memory_node, 2U);
  EXPECT_THAT(Workers(4, Numa::automatic, uneven).domain(1).cpus, ElementsAre(8, 9));
  EXPECT_THAT(Workers(2, Numa::automatic, uneven).domain_threads(), ElementsAre(1, 1));
  EXPECT_THAT(Workers(1, Numa::automatic, uneven).domain_threads(), ElementsAre(1));
  EXPECT_THAT(Workers(4, Numa::interleave, uneven).domain_threads(), ElementsAre(4));
  EXPECT_THAT(Workers(4, Numa::off, uneven).domain_threads(), ElementsAre(4));
  EXPECT_THROW(Workers(0, Numa::off), OptionError);
  EXPECT_THROW(Workers(Workers::max_threads + 1, Numa::off), OptionError);
  EXPECT_THROW(Topology::synthetic({0}), OptionError);
}

TEST(Workers, OneThreadRunsInOrder) {
  std::vector<std::size_t> order;
  Workers(1, Numa::automatic).for_each_task(4, [&](std::size_t task, auto) {
    order.push_back(task);
  });
  EXPECT_THAT(order, ElementsAre(0, 1, 2, 3));
}

TEST(Workers, ThreadsAreBoundInTasksAndFreeAfterwards) {
  const std::vector<unsigned> before = own_cpus();
  if (before.size() < 2 || before[1] != 1) {
    GTEST_SKIP() << "needs CPUs 0 and 1";
  }
  const Topology two = Topology::synthetic({1, 1}, Topology::Binding::real);
  const auto masks_in_tasks = [&](Numa numa) {
    std::vector<std::vector<unsigned>> masks(2);
    std::latch both_begun(2);
    Workers(2, numa, two).for_each_task(2, [&](std::size_t task, std::uint32_t) {
      masks[task] = own_cpus();
      both_begun.arrive_and_wait();
    });
    return masks;
  };
  EXPECT_THAT(masks_in_tasks(Numa::automatic), ElementsAre(ElementsAre(0), ElementsAre(1)));
  EXPECT_THAT(masks_in_tasks(Numa::off), Each(before));
  EXPECT_THAT(masks_in_tasks(Numa::interleave), Each(before));
  EXPECT_THROW(two.run_bound(1, [] { throw std::range_error("task"); }), std::range_error);
  EXPECT_EQ(own_cpus(), before);
}

TEST(Workers, TheDefaultHonoursTheMaskTheArenaAndTheGlobalLimit) {
  tbb::task_arena(1).execute(
      [] { EXPECT_EQ(Workers(std::nullopt, Numa::automatic).thread_count(), 1U); });
  std::thread([] {
    cpu_set_t one{};
    CPU_SET(own_cpus()[0], &one);
    ASSERT_EQ(sched_setaffinity(0, sizeof one, &one), 0);
    EXPECT_EQ(Topology::detect().cpu_count(), 1U);
    EXPECT_EQ(Workers(std::nullopt, Numa::automatic).thread_count(), 1U);
  }).join();
  const tbb::global_control limit(tbb::global_control::max_allowed_parallelism, 1);
  EXPECT_EQ(Workers(std::nullopt, Numa::automatic).thread_count(), 1U);
}

TEST(Workers, SeveralLiveAtOnce) {
  const Topology machine = Topology::synthetic({2, 1});
  const auto work = [&](int) {
    Workers workers(std::nullopt, Numa::automatic, machine);
    for (int round = 0; round < 5; ++round) expect_each_task_once(workers, 50);
  };
  const std::jthread other(work, 0);
  tbb::parallel_for(0, 4, work);
}

TEST(Placement, BoundariesFollowTheTasksToTheNearestHugePage) {
  constexpr std::uint64_t megabyte = huge_page / 2;
  const std::vector<std::uint64_t> first_item{0, 3, 4, 8, 11};
  EXPECT_THAT(page_boundaries(first_item, megabyte, Counts{1, 2, 1}),
              ElementsAre(0, 4 * megabyte, 8 * megabyte, 11 * megabyte));
}

// The kernel's policy for the page at `address`, or -1; 0 is the default.
int page_policy(void* address) {
  constexpr unsigned long by_address = 2;
  int policy = -1;
  return syscall(SYS_get_mempolicy, &policy, nullptr, 0UL, address, by_address) == 0 ? policy : -1;
}

TEST(Placement, ReachesTheKernel) {
  const Topology two = Topology::synthetic({1, 1}, Topology::Binding::real);
  const auto policy_under = [&](Numa numa) {
    Buffer<char> pages(2 * huge_page);
    Workers(2, numa, two).place(pages.data(), std::vector<std::uint64_t>{0, 1, 2}, huge_page);
    return page_policy(pages.data());
  };
  if (policy_under(Numa::off) != 0) GTEST_SKIP() << "this system hides or sets memory policies";
  constexpr int preferred = 1;
  constexpr int interleaved = 3;
  constexpr int preferred_many = 5;
  EXPECT_THAT(policy_under(Numa::automatic), ::testing::AnyOf(preferred, preferred_many));
  EXPECT_EQ(policy_under(Numa::interleave), interleaved);
}

TEST(Parallel, PrefixSumsMatchASerialOne) {
  std::vector<std::uint64_t> values(3 * default_block_size + 5);
  std::iota(values.begin(), values.end(), 1);
  std::vector<std::uint64_t> expected(values.size());
  std::exclusive_scan(values.begin(), values.end(), expected.begin(), std::uint64_t{0});
  EXPECT_EQ(exclusive_prefix_sum(values, {}), values.size() * (values.size() + 1) / 2);
  EXPECT_EQ(values, expected);
}

TEST(Parallel, AStopEndsTheLoop) {
  std::stop_source source;
  std::atomic<std::size_t> ran = 0;
  const auto stop = [&](std::size_t) {
    source.request_stop();
    ++ran;
  };
  EXPECT_THROW(run_tasks(100'000, source.get_token(), stop), Cancelled);
  EXPECT_LE(ran, tbb::this_task_arena::max_concurrency());
}

}  // namespace
}  // namespace pottsbp
