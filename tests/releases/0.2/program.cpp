// A program for pottsbp 0.2, with what that release added.

#include <gtest/gtest.h>

#include <pottsbp/detect.hpp>
#include <pottsbp/generate.hpp>
#include <pottsbp/io.hpp>

namespace release_0_2 {
namespace {

using namespace pottsbp;

const std::string stored = POTTSBP_RELEASES "/0.2/stored/";

TEST(Release02, CutsTheHierarchy) {
  const Graph graph = generate_planted({.nodes = 400, .q = 4, .ratio = 0.02}).graph;
  const Result result = detect(graph, {.threads = 1, .stop = {}, .level = {}, .max_size = {}});
  const Hierarchy& hierarchy = result.hierarchy;
  const Hierarchy::Level& level = hierarchy.levels.at(hierarchy.level - 1);
  EXPECT_EQ(hierarchy.labels(hierarchy.level), result.labels);
  EXPECT_EQ(level.communities.at(hierarchy.finest_groups.at(7)), result.labels[7]);
  EXPECT_EQ(level.community_count, 4U);
  EXPECT_NEAR(level.modularity, result.modularity, 1e-9);
  EXPECT_EQ(cut(graph, result, {.q = 2}).community_count, 2U);
  EXPECT_LE(detect(graph, {.level = coarsest_level}).community_count,
            detect(graph, {.level = finest_level}).community_count);

  OutputFile nowhere("/dev/null");
  EXPECT_NO_THROW(write_levels(nowhere, NodeNames::numbered(400), result));
}

TEST(Release02, ReadsItsFiles) {
  const GraphFile sides = read_graph(stored + "sides.pbp");
  EXPECT_EQ(sides.graph.edge_count(), 3U);
  EXPECT_TRUE(sides.names.find("left_2") && sides.names.find("right_2"));
  EXPECT_TRUE(sides.report.warnings.empty());

  const ReadOptions first_level{.stop = {}, .bipartite = false, .label_column = "level_1"};
  const LabelFile labels = read_labels(stored + "levels.tsv", first_level);
  EXPECT_EQ(labels.labels.size(), 34U);
  EXPECT_TRUE(labels.warnings.empty());
  EXPECT_TRUE(read_warm_start(stored + "labels.csv", labels.nodes).warnings.empty());

  std::string words;
  for (const Format format : {Format::adjacency_matrix, Format::adjacency_list, Format::gexf,
                              Format::node_link, Format::dimacs})
    (words += to_string(format)) += ' ';
  EXPECT_EQ(words, "adjacency-matrix adjacency-list gexf node-link dimacs ");
}

}  // namespace
}  // namespace release_0_2
