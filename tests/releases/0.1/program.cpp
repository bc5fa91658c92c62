// A program for pottsbp 0.1. It names each field in that release's order, as initializers must.

#include <gtest/gtest.h>
#include <unistd.h>

#include <algorithm>
#include <cmath>
#include <filesystem>
#include <pottsbp/detect.hpp>
#include <pottsbp/generate.hpp>
#include <pottsbp/io.hpp>
#include <pottsbp/report.hpp>
#include <pottsbp/score.hpp>

namespace release_0_1 {
namespace {

using namespace pottsbp;

const std::string stored = POTTSBP_RELEASES "/0.1/stored/";

TEST(Release01, FindsPlantedGroups) {
  const LabeledGraph truth = generate_planted({.nodes = 400,
                                               .q = 4,
                                               .mean_degree = 16,
                                               .ratio = 0.02,
                                               .shuffle = true,
                                               .seed = 1,
                                               .stop = {}});
  std::uint32_t most_sweeps = 0;
  const auto watch = [&](const Progress& now) {
    EXPECT_TRUE(!now.phase.empty() && now.q <= 400 && !(now.residual < 0));
    most_sweeps = std::max({most_sweeps, now.sweep, now.max_sweeps});
  };
  const Result result = detect(truth.graph, {.q = 4,
                                             .max_q = {},
                                             .resolution = {},
                                             .restarts = 0,
                                             .seed = 1,
                                             .threads = 1,
                                             .model = Model::degree_corrected,
                                             .method = Method::bp,
                                             .schedule = Schedule::sweep,
                                             .j = {},
                                             .j_prime = {},
                                             .p_in = {},
                                             .p_out = {},
                                             .damping = {},
                                             .max_sweeps = 100,
                                             .tolerance = 1e-3,
                                             .iterations = {},
                                             .node_updates = 1,
                                             .pins = {Assignment{0, truth.labels[0]}},
                                             .init = {},
                                             .group_sizes = {},
                                             .simd = Simd::automatic,
                                             .numa = Numa::off,
                                             .deterministic = true,
                                             .memory_limit = 1 << 30,
                                             .progress = watch,
                                             .stop = {}});
  EXPECT_GT(most_sweeps, 0U);
  EXPECT_EQ(result.status, Status::converged);
  EXPECT_EQ(result.community_count + result.disconnected_communities, 4U);
  for (const auto score : {adjusted_mutual_information, normalized_mutual_information,
                           adjusted_rand_index, best_match_accuracy, newman_accuracy})
    EXPECT_GT(score(result.labels, truth.labels), 0.99);
  EXPECT_NEAR(result.modularity, modularity(truth.graph, result.labels, 1), 1e-9);
  EXPECT_TRUE(result.evidence > 0 && result.j > result.j_prime && result.p_in > result.p_out);
  EXPECT_TRUE(std::isfinite(result.log_likelihood + result.free_energy));
  EXPECT_EQ(result.marginals.communities[result.marginals.offsets[7]], result.labels[7]);
  EXPECT_EQ(result.marginals.probabilities[result.marginals.offsets[7]], result.confidence[7]);
  EXPECT_TRUE(result.warnings.empty() && result.adjustments.size() < 10);
  const Statistics& run = result.statistics;
  EXPECT_TRUE(run.message_updates > run.sweeps && run.sweeps >= run.residuals.size());
  EXPECT_TRUE(run.damping < 1 && run.seconds > 0 && run.threads == 1 &&
              run.simd != Simd::automatic);
}

TEST(Release01, NamesItsChoices) {
  std::string words;
  const auto name = [&](auto... choices) { (((words += to_string(choices)) += ' '), ...); };
  name(Model::automatic, Model::uniform, Method::mean_field, Schedule::paper, Simd::sse2,
       Simd::avx2, Simd::avx512, Simd::neon, Numa::interleave, Status::not_converged,
       Status::no_structure, Start::random, Start::multilevel, Start::warm, Format::edge_list,
       Format::matrix_market, Format::metis, Format::pajek, Format::gml, Format::graphml,
       Format::sif, format_by_extension("a.pbp"));
  EXPECT_EQ(
      words,
      "auto uniform mean-field paper sse2 avx2 avx512 neon interleave not_converged no_structure "
      "random multilevel warm edge-list matrix-market metis pajek gml graphml sif binary ");
}

TEST(Release01, BuildsAndGeneratesGraphs) {
  const std::vector<Edge> edges{{0, 1}, {1, 0}, {.source = 2, .target = 2}};
  const std::vector<double> weights{1, 2, 3};
  const Graph graph =
      Graph::from_edges(3, edges, weights, {.duplicates = Duplicates::max, .stop = {}});
  EXPECT_TRUE(graph.weighted() && graph.self_loops_dropped() == 1 &&
              graph.duplicates_merged() == 1);
  EXPECT_EQ(Graph::from_csr(graph.offsets(), graph.neighbors(), graph.weights()).weights()[0], 2);
  EXPECT_THROW(Graph::from_edges(3, edges, {}, {Duplicates::error}), InputError);
  EXPECT_THROW(detect(graph, {.q = 0}), OptionError);
  EXPECT_EQ(generate_line(5).graph.edge_count(), 4U);
  EXPECT_EQ(generate_four_groups({.z = 16, .z_in = 12, .seed = 1}).graph.node_count(), 128U);
  EXPECT_EQ(generate_lfr({.nodes = 500,
                          .mean_degree = 8,
                          .mixing = 0.1,
                          .degree_exponent = 2.5,
                          .max_degree = 30,
                          .size_exponent = 1.5,
                          .min_group_size = 40,
                          .max_group_size = 100,
                          .shuffle = false,
                          .seed = 1,
                          .stop = {}})
                .labels.size(),
            500U);
}

TEST(Release01, ReadsItsFilesAndWritesNewOnes) {
  const GraphFile file = read_graph(stored + "graph.pbp", {.format = Format::binary,
                                                           .source_column = "",
                                                           .target_column = "",
                                                           .weight_column = "",
                                                           .no_weights = false,
                                                           .duplicates = Duplicates::automatic,
                                                           .header = {},
                                                           .delimiter = {},
                                                           .decimal = {},
                                                           .encoding = "",
                                                           .member = "",
                                                           .stop = {}});
  EXPECT_EQ(
      file.report.edge_records + file.report.self_loops_dropped + file.report.duplicates_merged,
      78U);
  EXPECT_EQ(file.names.find(file.names[33]), NodeNames::numbered(34, 1).find("34"));
  const WarmStart start = read_warm_start(stored + "labels.csv", file.names);
  EXPECT_EQ(start.assignments.size() + start.unknown_nodes, 34U);
  const Options options{.pins = read_pins(stored + "labels.tsv", file.names)};
  const Result result = detect(file.graph, options);
  EXPECT_TRUE(summary_json(file.graph, options, result, 0).starts_with("{"));
  EXPECT_NE(report_html(file.graph, file.names, options, result, "Karate").find("Karate"),
            std::string::npos);

  const std::string path = testing::TempDir() + "pottsbp-release-" + std::to_string(getpid());
  const auto write = [&](const auto& writer) {
    OutputFile output(path);
    writer(output);
    output.finish();
    output.commit();
    return output.path();
  };
  const LabelFile labels = read_labels(
      write([&](OutputFile& out) { write_labels(out, file.graph, file.names, result); }));
  EXPECT_EQ(labels.labels, read_labels(stored + "labels.tsv").labels);
  EXPECT_EQ(labels.nodes.size() + labels.label_names.size(), 36U);
  write([&](OutputFile& out) { write_labels(out, file.names, result.labels); });
  EXPECT_EQ(read_labels(path).labels, labels.labels);
  write([&](OutputFile& out) { write_marginals(out, file.names, result); });
  write([&](OutputFile& out) { write_graph(out, file.graph, file.names, Format::metis); });
  EXPECT_EQ(read_graph(path, {Format::metis}).graph.edge_count(), 78U);
  std::filesystem::remove(path);
  EXPECT_THROW(read_graph(path), IoError);
}

}  // namespace
}  // namespace release_0_1
