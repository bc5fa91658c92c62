// Every rank runs every test, and checks what it gets against the library on one process.
#include <gmock/gmock.h>

#include <algorithm>
#include <chrono>
#include <cmath>
#include <numeric>
#include <random>
#include <set>
#include <stdexcept>
#include <thread>

#include "known.hpp"
#include "mpi/mpi_peers.hpp"
#include "pottsbp/detect.hpp"
#include "pottsbp/score.hpp"

namespace pottsbp::mpi {
namespace {

using testing::HasSubstr;
using testing::ThrowsMessage;

// Node i is in group i % 3.
Known three_groups() {
  Known known{.nodes = 6000};
  std::mt19937 random(1);
  for (NodeId edge = 0; edge < 60000; ++edge) {
    const NodeId node = edge % known.nodes;
    const auto other = static_cast<NodeId>(random() % known.nodes);
    known.edges.push_back({node, edge < 45000 ? other - other % 3 + node % 3 : other});
  }
  return known;
}

void expect_three_groups(const std::vector<CommunityId>& labels) {
  std::size_t right = 0;
  for (std::size_t node = 0; node < labels.size(); ++node)
    right += labels[node] == labels[node % 3];
  EXPECT_GT(right, labels.size() * 99 / 100);
  EXPECT_EQ(std::set(labels.begin(), labels.begin() + 3).size(), 3);
}

TEST(Mpi, SharesTheGraphAndFindsItsGroups) {
  const Known known = three_groups();
  const ResultPart part = known.solve({});
  const std::vector<CommunityId> labels = known.all_labels(part);
  expect_three_groups(labels);
  EXPECT_TRUE(std::is_sorted(part.nodes.begin(), part.nodes.end()));
  EXPECT_NEAR(static_cast<double>(part.nodes.size()), 6000.0 / rank_count, 60);
  EXPECT_EQ(part.node_count, 6000);
  EXPECT_EQ(part.edge_count, known.whole().edge_count());
  EXPECT_EQ(part.result.community_count, 3);
  EXPECT_EQ(part.result.status, Status::converged);
  EXPECT_NEAR(part.result.modularity, modularity(known.whole(), labels), 1e-12);
}

TEST(Mpi, ComparesUnsignedValuesWithTheTopBitSet) {
  Communicator comm(MPI_COMM_WORLD);
  comm.run([&] {
    MpiPeers ranks(comm);
    Peers& peers = ranks;
    std::uint32_t least = own_rank == 0 ? 7 : ~0U;
    std::uint64_t most = own_rank == 0 ? 1ULL << 63 : 5;
    std::uint8_t flags = own_rank == 0 ? 200 : 1;
    peers.minimize({&least, 1});
    peers.maximize(std::span(&most, 1));
    peers.maximize(std::span(&flags, 1));
    EXPECT_EQ(least, 7);
    EXPECT_EQ(most, 1ULL << 63);
    EXPECT_EQ(flags, 200);
  });
}

TEST(Mpi, BalancesEdgesRatherThanNodes) {
  Known known{.nodes = 4000};
  for (NodeId node = 0; node < known.nodes; ++node) {
    for (NodeId step = 1; step <= (node < 400 ? 40U : 1U); ++step) {
      known.edges.push_back({node, (node + step) % known.nodes});
    }
  }
  const Graph whole = known.whole();
  double entries = 0;
  for (const GlobalId id : known.solve({.q = 1}).nodes) {
    entries +=
        static_cast<double>(whole.offsets()[id / spacing + 1] - whole.offsets()[id / spacing]);
  }
  EXPECT_NEAR(entries * rank_count / static_cast<double>(whole.neighbors().size()), 1, 0.02);
}

TEST(Mpi, GivesTheMarginalsOfOneProcessOnATree) {
  Known known{.nodes = 40, .pins = {{3, 1}, {20, 0}, {39, 2}}};
  std::mt19937 random(2);
  for (NodeId node = 1; node < known.nodes; ++node) {
    known.edges.push_back({node, static_cast<NodeId>(random() % node)});
    known.weights.push_back(0.5 + static_cast<double>(random() % 4));
  }
  Options options{.q = 3, .model = Model::uniform, .j = 0.9, .j_prime = 0};
  const ResultPart part = known.solve(options);
  options.pins = known.pins;
  const Result expected = pottsbp::detect(known.whole(), options);
  for (std::size_t index = 0; index < part.nodes.size(); ++index) {
    const std::size_t node = part.nodes[index] / spacing;
    EXPECT_EQ(part.result.labels[index], expected.labels[node]);
    EXPECT_NEAR(part.result.confidence[index], expected.confidence[node], 1e-4);
  }
  EXPECT_NEAR(part.result.log_likelihood, expected.log_likelihood, 1e-9);
}

// Shuffled paths take the most steps to join across ranks.
TEST(Mpi, CountsDisconnectedCommunities) {
  Known known{.nodes = 12000};
  std::vector<NodeId> path(known.nodes);
  std::iota(path.begin(), path.end(), 0);
  std::shuffle(path.begin(), path.end(), std::mt19937(3));
  // Community 0 has both ends, and an edge that repels cuts community 2.
  for (NodeId at = 0; at < known.nodes; ++at) {
    known.pins.push_back({path[at], at / 2400 % 4});
    if (at == 0) continue;
    known.edges.push_back({path[at - 1], path[at]});
    known.weights.push_back(at == 6000 ? -1 : 1);
  }
  const ResultPart part = known.solve({.q = 4, .max_sweeps = 2});
  EXPECT_EQ(part.result.disconnected_communities, 2);
}

// Each community has four dense parts, which few edges join, or none.
TEST(Mpi, CountsDisconnectedCommunitiesAsOneProcessDoes) {
  for (unsigned seed = 0; seed < 4; ++seed) {
    Known known{.nodes = 240};
    std::mt19937 random(seed);
    for (NodeId node = 0; node < known.nodes; ++node) {
      known.pins.push_back({node, node % 6});
      for (NodeId other = node - node % 60; other < node; ++other) {
        if (seed % 2 == 0 || random() % 2 == 0) known.edges.push_back({node, other});
      }
    }
    for (int bridge = 0; bridge < 200; ++bridge) {
      known.edges.push_back(
          {static_cast<NodeId>(random() % 240), static_cast<NodeId>(random() % 240)});
    }
    Options options{.q = 6, .max_sweeps = 1};
    const ResultPart part = known.solve(options);
    options.pins = known.pins;
    EXPECT_EQ(part.result.disconnected_communities,
              pottsbp::detect(known.whole(), options).disconnected_communities);
  }
}

TEST(Mpi, TakesGraphsWithoutEdges) {
  EXPECT_EQ(Known().solve({}).node_count, 0);
  const ResultPart loop = Known{.nodes = 1, .edges = {{0, 0}}}.solve({.q = 2});
  EXPECT_EQ(loop.node_count, 1);
  EXPECT_EQ(loop.edge_count, 0);
}

TEST(Mpi, ThrowsOneRanksErrorOnAll) {
  Known known = three_groups();
  known.pins = {{7000, 0}};
  EXPECT_THAT([&] { (void)known.solve({}); }, ThrowsMessage<OptionError>(HasSubstr("no edge has")));
  known.pins = {{5999, 0}, {5999, 1}};
  EXPECT_THAT([&] { (void)known.solve({}); },
              ThrowsMessage<OptionError>(HasSubstr("in two communities")));
  known.pins = {};
  EXPECT_THAT(
      [&] { (void)known.solve({.schedule = Schedule::paper}); },
      ThrowsMessage<OptionError>(HasSubstr("schedule paper is not supported across ranks")));
  if (rank_count > 1) {
    EXPECT_THAT([&] { (void)known.solve({.q = is_last_rank() ? 2 : 3}); },
                ThrowsMessage<OptionError>(HasSubstr("other options than rank 0")));
    EXPECT_THROW((void)known.solve({.memory_limit = is_last_rank() ? 1000 : 1 << 30}), MemoryError);
  }
  known.weights.assign(known.edges.size(), 1);
  known.weights.back() = NAN;
  EXPECT_THAT([&] { (void)known.solve({}); }, ThrowsMessage<InputError>(HasSubstr("not finite")));
}

// The stop comes from another thread, and so in the middle of a sweep, with rows under way.
TEST(Mpi, StopsAllRanksFromOne) {
  const Known known = three_groups();
  std::stop_source stop;
  std::jthread stopper;
  Options options{.q = 3, .max_sweeps = 1000000, .tolerance = 0, .stop = stop.get_token()};
  options.progress = [&](const Progress& progress) {
    if (progress.sweep != 2 || !is_last_rank()) return;
    stopper = std::jthread([&] {
      std::this_thread::sleep_for(std::chrono::milliseconds(3));
      stop.request_stop();
    });
  };
  EXPECT_THROW((void)known.solve(options), Cancelled);
}

TEST(Mpi, ResumesAfterAnExceptionOnOtherRanks) {
  const Known known = three_groups();
  Options options{.q = 3};
  options.progress = [](const Progress& progress) {
    if (progress.sweep == 3 && own_rank == 0) throw std::runtime_error("the caller gave up");
  };
  MPI_Comm fewer = MPI_COMM_NULL;
  MPI_Comm_split(MPI_COMM_WORLD, own_rank < 2 ? 0 : MPI_UNDEFINED, 0, &fewer);
  if (fewer != MPI_COMM_NULL) {
    EXPECT_THAT([&] { (void)known.solve(options, "state", fewer); },
                ThrowsMessage<std::runtime_error>("the caller gave up"));
    MPI_Comm_free(&fewer);
  }
  const ResultPart part = known.solve({.q = 3}, "state");
  EXPECT_GE(part.resumed_sweeps, 1);
  expect_three_groups(known.all_labels(part));
}

}  // namespace
}  // namespace pottsbp::mpi

int main(int argc, char** argv) {
  int threading = 0;
  MPI_Init_thread(&argc, &argv, MPI_THREAD_FUNNELED, &threading);
  MPI_Comm_rank(MPI_COMM_WORLD, &pottsbp::mpi::own_rank);
  MPI_Comm_size(MPI_COMM_WORLD, &pottsbp::mpi::rank_count);
  testing::InitGoogleMock(&argc, argv);
  const int failed = RUN_ALL_TESTS();
  MPI_Finalize();
  return failed;
}
