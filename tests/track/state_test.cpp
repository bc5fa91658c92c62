#include <unistd.h>

#include <filesystem>
#include <fstream>
#include <sstream>

#include "io/state/state_file.hpp"
#include "watched.hpp"

namespace pottsbp::detect_test {
namespace {

std::string bytes_of_file(const std::string& path) {
  std::ostringstream bytes;
  bytes << std::ifstream(path, std::ios::binary).rdbuf();
  return bytes.str();
}

std::string saved(const Tracker& tracker, const NodeNames& names, const ReadOptions& reading = {}) {
  const std::string path = testing::TempDir() +
                           testing::UnitTest::GetInstance()->current_test_info()->name() +
                           std::to_string(getpid());
  OutputFile file(path);
  write_state(file, tracker, names, reading);
  file.commit();
  std::string bytes = bytes_of_file(path);
  std::filesystem::remove(path);
  return bytes;
}

StateFile loaded(std::string_view bytes) {
  const ReadOptions options;
  io::Reading reading("state", options);
  return io::load_state(*io::open_memory(bytes), reading).file;
}

TEST(SavedState, HoldsAllThatTheTrackerKnew) {
  const Options options{.resolution = 1.25,
                        .seed = ~0ULL - 100,
                        .method = Method::mean_field,
                        .max_size = 30,
                        .min_size = 3};
  Watched watched(with_weights(clouds({200, 100}, 4, 6).graph,
                               [](Edge edge) { return 0.1 * (1 + edge.source % 3); }),
                  options);
  watched.update({.added = all_pairs(290, 305), .new_nodes = 6});
  const NodeNames names = NodeNames::numbered(306, 10);
  const std::string bytes =
      saved(watched.tracker, names, {.duplicates = Duplicates::max, .bipartite = true});
  StateFile state = loaded(bytes);
  EXPECT_EQ(state.names[305], "315");
  EXPECT_TRUE(state.reading.bipartite && !state.reading.no_weights &&
              state.reading.duplicates == Duplicates::max);
  const Options& kept = state.tracker.options();
  EXPECT_TRUE(kept.resolution == 1.25 && kept.seed == varied(options).seed &&
              kept.method == Method::mean_field && kept.max_size == 30U && kept.min_size == 3U);
  EXPECT_TRUE(saved(state.tracker, state.names, state.reading) == bytes);
  // Watched still knows which numbers are retired.
  watched.tracker = std::move(state.tracker);
  watched.expect_unchanged();
  EXPECT_FALSE(
      watched
          .update({.added = all_pairs(306, 316), .removed = all_pairs(290, 305), .new_nodes = 10})
          .empty());
}

TEST(SavedState, WithAnyByteChangedOrCutOffIsRefused) {
  const Watched watched(cliques({4, 5}, Cliques::in_a_ring).graph);
  const std::string bytes = saved(watched.tracker, NodeNames::numbered(9));
  for (std::size_t at = 0; at < bytes.size(); ++at) {
    std::string changed = bytes;
    changed[at] ^= 4;
    EXPECT_THROW(loaded(changed), InputError) << at;
    EXPECT_THROW(loaded(std::string_view(bytes).substr(0, at)), InputError) << at;
  }
  EXPECT_THROW(loaded(bytes + "x"), InputError);
}

// Made by: pottsbp detect examples/karate/edges.txt --max-size 12 --deterministic --save FILE
TEST(SavedState, OfVersion1Opens) {
  StateFile state = read_state(POTTSBP_STATES "/version1.state");
  EXPECT_EQ(state.tracker.edge_count(), 78);
  EXPECT_EQ(state.tracker.options().max_size, 12);
  const Result result = state.tracker.result();
  const LabelFile labels = read_labels(POTTSBP_STATES "/version1.tsv");
  ASSERT_EQ(labels.nodes.size(), 34);
  for (NodeId row = 0; row < 34; ++row)
    EXPECT_EQ(std::to_string(result.labels.at(state.names.find(labels.nodes[row]).value_or(34))),
              labels.label_names[labels.labels[row]]);
  EXPECT_FALSE(state.tracker.update({.added = all_pairs(34, 40), .new_nodes = 6}).empty());
}

}  // namespace
}  // namespace pottsbp::detect_test
