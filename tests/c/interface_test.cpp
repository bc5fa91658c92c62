// The C interface against the C++ one.

#include <gmock/gmock.h>

#include <cmath>
#include <memory>
#include <string>
#include <thread>
#include <vector>

#include "detect/option_text.hpp"
#include "pottsbp/communities.hpp"
#include "pottsbp/detect.hpp"
#include "pottsbp/generate.hpp"
#include "pottsbp/pottsbp.h"

namespace pottsbp::c_test {
namespace {

using testing::ElementsAreArray;
using testing::HasSubstr;

class CInterface : public testing::Test {
 protected:
  void SetUp() override {
    ASSERT_EQ(pottsbp_options_new(&options_, nullptr), POTTSBP_OK);
    set("threads", "1");
    ASSERT_EQ(
        pottsbp_graph_from_csr(truth_.node_count(), truth_.offsets().data(),
                               truth_.neighbors().data(), nullptr, options_, &graph_, nullptr),
        POTTSBP_OK);
  }

  void TearDown() override {
    pottsbp_options_free(options_);
    pottsbp_graph_free(graph_);
    pottsbp_result_free(result_);
  }

  void set(const char* name, const char* value) {
    ASSERT_EQ(pottsbp_options_set(options_, name, value, &error_), POTTSBP_OK) << message();
  }

  pottsbp_code solve() {
    pottsbp_result_free(result_);
    return pottsbp_detect(graph_, options_, &result_, &error_);
  }

  std::string message() {
    std::string text = pottsbp_error_message(error_);
    pottsbp_error_free(std::exchange(error_, nullptr));
    return text;
  }

  void expect_failure(pottsbp_code found, pottsbp_code wanted, const std::string& words) {
    EXPECT_EQ(found, wanted);
    EXPECT_THAT(message(), HasSubstr(words));
  }

  static void expect_same(const pottsbp_result* found, const Result& wanted) {
    const Marginals& marginals = wanted.marginals;
    const std::size_t nodes = pottsbp_result_node_count(found);
    const std::size_t entries = marginals.communities.size();
    EXPECT_THAT(wanted.labels, ElementsAreArray(pottsbp_result_labels(found), nodes));
    EXPECT_THAT(wanted.confidence, ElementsAreArray(pottsbp_result_confidence(found), nodes));
    ASSERT_THAT(marginals.offsets,
                ElementsAreArray(pottsbp_result_marginal_offsets(found), nodes + 1));
    EXPECT_THAT(marginals.communities,
                ElementsAreArray(pottsbp_result_marginal_communities(found), entries));
    EXPECT_THAT(marginals.probabilities,
                ElementsAreArray(pottsbp_result_marginal_probabilities(found), entries));
    EXPECT_EQ(pottsbp_result_community_count(found), wanted.community_count);
    EXPECT_EQ(pottsbp_result_evidence(found), wanted.evidence);
    EXPECT_EQ(pottsbp_result_modularity(found), wanted.modularity);
    EXPECT_EQ(pottsbp_result_level(found), wanted.hierarchy.level);
    ASSERT_EQ(pottsbp_result_level_count(found), wanted.hierarchy.levels.size());
    for (std::uint32_t level = 1; level <= pottsbp_result_level_count(found); ++level) {
      std::vector<CommunityId> labels(nodes);
      EXPECT_EQ(pottsbp_result_level_labels(found, level, labels.data(), nullptr), POTTSBP_OK);
      EXPECT_EQ(labels, wanted.hierarchy.labels(level));
    }
    std::vector<std::string> warnings;
    while (const char* next = pottsbp_result_warning(found, warnings.size())) {
      warnings.emplace_back(next);
    }
    EXPECT_EQ(warnings, wanted.warnings);
  }

  const Graph truth_ = generate_lfr({.nodes = 800, .mean_degree = 12, .mixing = 0.2}).graph;
  pottsbp_options* options_ = nullptr;
  pottsbp_graph* graph_ = nullptr;
  pottsbp_result* result_ = nullptr;
  pottsbp_error* error_ = nullptr;
};

TEST_F(CInterface, GivesWhatTheLibraryGives) {
  ASSERT_EQ(solve(), POTTSBP_OK);
  const Result wanted = detect(truth_, {.threads = 1});
  expect_same(result_, wanted);
  EXPECT_EQ(pottsbp_result_status(result_), POTTSBP_STATUS_CONVERGED);

  set("q", "3");
  pottsbp_result* coarse = nullptr;
  ASSERT_EQ(pottsbp_cut(graph_, result_, options_, &coarse, nullptr), POTTSBP_OK);
  pottsbp_graph_free(std::exchange(graph_, nullptr));
  expect_same(coarse, cut(truth_, wanted, {.q = 3, .threads = 1}));
  pottsbp_result_free(coarse);
}

TEST_F(CInterface, BuildsOneGraphFromEveryKindOfArray) {
  const NodeId nodes = truth_.node_count();
  const std::uint64_t* const offsets = truth_.offsets().data();
  const NodeId* const ends = truth_.neighbors().data();
  const std::uint64_t count = truth_.neighbors().size();
  const auto id_of = [](NodeId node) { return std::uint64_t{node} << 50 | 7; };
  std::vector<NodeId> starts;
  std::vector<std::uint64_t> sources;
  std::vector<std::uint64_t> targets;
  std::vector<float> floats;
  for (NodeId node = 0; node < nodes; ++node) starts.resize(offsets[node + 1], node);
  for (std::size_t at = 0; at < count; ++at) {
    sources.push_back(id_of(starts[at]));
    targets.push_back(id_of(ends[at]));
    floats.push_back(static_cast<float>(1 + (starts[at] + ends[at]) % 3));
  }
  const std::vector<double> doubles(floats.begin(), floats.end());
  const Result wanted =
      detect(Graph::from_csr(truth_.offsets(), truth_.neighbors(), doubles), {.threads = 1});
  set("duplicates", "first");
  const auto expect_built = [&](auto* build, auto... arrays) {
    pottsbp_graph_free(graph_);
    ASSERT_EQ(build(arrays..., options_, &graph_, &error_), POTTSBP_OK) << message();
    ASSERT_EQ(solve(), POTTSBP_OK);
    expect_same(result_, wanted);
  };
  expect_built(pottsbp_graph_borrow_csr, nodes, offsets, ends, doubles.data());
  expect_built(pottsbp_graph_borrow_csr_float, nodes, offsets, ends, floats.data());
  expect_built(pottsbp_graph_from_csr_float, nodes, offsets, ends, floats.data());
  expect_built(pottsbp_graph_from_edges_float, nodes, count, starts.data(), ends, floats.data());
  EXPECT_EQ(pottsbp_graph_ids(graph_), nullptr);
  expect_built(pottsbp_graph_from_ids, count, sources.data(), targets.data(), doubles.data());
  expect_built(pottsbp_graph_from_ids_float, count, sources.data(), targets.data(), floats.data());
  EXPECT_EQ(pottsbp_graph_ids(graph_)[nodes - 1], id_of(nodes - 1));

  pottsbp_graph* refused = nullptr;
  expect_failure(
      pottsbp_graph_borrow_csr(nodes, offsets, starts.data(), nullptr, nullptr, &refused, &error_),
      POTTSBP_ERROR_INPUT, "node 0 has the neighbour 0");
  EXPECT_EQ(refused, nullptr);
}

TEST_F(CInterface, TakesOptionsAsTextAndAsNumbers) {
  set("method", "mean-field");
  set("level", "99");
  set("deterministic", "true");
  set("memory_limit", "2G");
  set("seed", "18446744073709551615");
  set("q", "5");
  set("q", nullptr);
  ASSERT_EQ(pottsbp_options_set_number(options_, "tolerance", 0.1 + 0.2, nullptr), POTTSBP_OK);
  ASSERT_EQ(pottsbp_options_set_number(options_, "max_sweeps", 1e6, nullptr), POTTSBP_OK);
  ASSERT_EQ(solve(), POTTSBP_OK);
  expect_same(result_, detect(truth_, {.seed = UINT64_MAX,
                                       .threads = 1,
                                       .method = Method::mean_field,
                                       .max_sweeps = 1'000'000,
                                       .tolerance = 0.1 + 0.2,
                                       .deterministic = true,
                                       .level = 99}));
  EXPECT_THAT(pottsbp_result_warning(result_, 0), HasSubstr("no level 99"));
}

TEST_F(CInterface, KnowsEveryRowOfTheOptionTable) {
  for_each_option([&](auto /*field*/, const OptionInfo& info) {
    const std::string name(info.name);
    set(name.c_str(), nullptr);
    expect_failure(pottsbp_options_set(options_, name.c_str(), "?", &error_), POTTSBP_ERROR_OPTION,
                   name + ": expected");
  });
  expect_failure(pottsbp_options_set(options_, "max-q", "3", &error_), POTTSBP_ERROR_OPTION,
                 "max_q");
}

TEST_F(CInterface, ChangesNoNumberInSilence) {
  for (const double value : {2.5, -1.0, 0x1p32, std::nan(""), HUGE_VAL, 1e300}) {
    expect_failure(pottsbp_options_set_number(options_, "q", value, &error_), POTTSBP_ERROR_OPTION,
                   "q: expected a whole number");
  }
  expect_failure(pottsbp_options_set_number(options_, "seed", 0x1p60, &error_),
                 POTTSBP_ERROR_OPTION, "seed");
}

TEST_F(CInterface, HoldsPinsAndKeepsTheNumbersOfAWarmStart) {
  const std::vector<NodeId> nodes{0, 1};
  const std::vector<CommunityId> communities{1, 0};
  const std::vector<Assignment> both{{0, 1}, {1, 0}};
  ASSERT_EQ(pottsbp_options_set_pins(options_, 2, nodes.data(), communities.data(), nullptr), 0);
  ASSERT_EQ(solve(), POTTSBP_OK);
  expect_same(result_, detect(truth_, {.threads = 1, .pins = both}));
  ASSERT_EQ(pottsbp_options_set_pins(options_, 0, nullptr, nullptr, nullptr), 0);
  ASSERT_EQ(pottsbp_options_set_init(options_, 2, nodes.data(), communities.data(), nullptr), 0);
  ASSERT_EQ(solve(), POTTSBP_OK);
  expect_same(result_, detect(truth_, {.threads = 1, .init = both}));
}

TEST_F(CInterface, CountsAndChecksTheEdges) {
  const std::vector<NodeId> sources{0, 1, 2, 1};
  const std::vector<NodeId> targets{1, 2, 2, 0};
  const auto build = [&](NodeId nodes, std::uint64_t edges, const double* weights = nullptr) {
    pottsbp_graph_free(graph_);
    return pottsbp_graph_from_edges(nodes, edges, sources.data(), targets.data(), weights, options_,
                                    &graph_, &error_);
  };
  ASSERT_EQ(build(5, 4), POTTSBP_OK);
  EXPECT_EQ(pottsbp_graph_node_count(graph_), 5U);
  EXPECT_EQ(pottsbp_graph_edge_count(graph_), 2U);
  EXPECT_EQ(pottsbp_graph_self_loops_dropped(graph_), 1U);
  EXPECT_EQ(pottsbp_graph_duplicates_merged(graph_), 1U);
  ASSERT_EQ(build(0, 0), POTTSBP_OK);
  ASSERT_EQ(solve(), POTTSBP_OK);
  EXPECT_EQ(pottsbp_result_status(result_), POTTSBP_STATUS_NO_STRUCTURE);

  expect_failure(build(2, 4), POTTSBP_ERROR_INPUT, "edge 1");
  EXPECT_EQ(graph_, nullptr);
  expect_failure(build(5, 1, std::vector{HUGE_VAL}.data()), POTTSBP_ERROR_INPUT, "weight");
  expect_failure(build(5, UINT64_MAX), POTTSBP_ERROR_INPUT, "sources");
  set("duplicates", "error");
  expect_failure(build(5, 4), POTTSBP_ERROR_INPUT, "edge");
}

TEST_F(CInterface, TurnsEachFailureIntoACode) {
  ASSERT_EQ(solve(), POTTSBP_OK);
  std::vector<CommunityId> labels(truth_.node_count());
  expect_failure(pottsbp_result_level_labels(result_, 0, labels.data(), &error_),
                 POTTSBP_ERROR_OPTION, "level");
  expect_failure(pottsbp_result_level_labels(result_, 1, nullptr, &error_), POTTSBP_ERROR_ARGUMENT,
                 "labels is NULL");
  expect_failure(pottsbp_detect(graph_, nullptr, nullptr, &error_), POTTSBP_ERROR_ARGUMENT,
                 "result is NULL");
  EXPECT_EQ(pottsbp_options_set(nullptr, "q", "2", nullptr), POTTSBP_ERROR_ARGUMENT);
  set("memory_limit", "1K");
  expect_failure(solve(), POTTSBP_ERROR_MEMORY, "memory");
  EXPECT_EQ(result_, nullptr);
  EXPECT_EQ(pottsbp_result_labels(result_), nullptr);
  set("memory_limit", nullptr);
  const auto throws = [](const pottsbp_progress*, void*) -> int { throw 7; };
  ASSERT_EQ(pottsbp_options_set_progress(options_, throws, nullptr, nullptr), POTTSBP_OK);
  expect_failure(solve(), POTTSBP_ERROR_OTHER, "exception");
}

TEST_F(CInterface, StopsFromAnotherThreadAndOutlivesTheStop) {
  pottsbp_stop* stop = nullptr;
  ASSERT_EQ(pottsbp_stop_new(&stop, nullptr), POTTSBP_OK);
  ASSERT_EQ(pottsbp_options_set_stop(options_, stop, nullptr), POTTSBP_OK);
  const auto request = [](const pottsbp_progress*, void* data) {
    std::thread(pottsbp_stop_request, static_cast<pottsbp_stop*>(data)).join();
    return 0;
  };
  ASSERT_EQ(pottsbp_options_set_progress(options_, request, stop, nullptr), POTTSBP_OK);
  expect_failure(solve(), POTTSBP_ERROR_CANCELLED, "cancelled");
  ASSERT_EQ(pottsbp_options_set_progress(options_, nullptr, nullptr, nullptr), POTTSBP_OK);
  pottsbp_stop_free(stop);
  expect_failure(solve(), POTTSBP_ERROR_CANCELLED, "cancelled");
  ASSERT_EQ(pottsbp_options_set_stop(options_, nullptr, nullptr), POTTSBP_OK);
  EXPECT_EQ(solve(), POTTSBP_OK);
}

TEST_F(CInterface, ClassifiesPointsWithFeatures) {
  const std::vector<float> points{0, 1, 2, 10, 11, 12};
  const std::vector<std::uint32_t> nodes{0, 5};
  const std::vector<std::uint32_t> labels{7, 9};
  pottsbp_graph* graph = nullptr;
  expect_failure(
      pottsbp_graph_from_points(6, 1, points.data(), 2, "taxi", options_, &graph, &error_),
      POTTSBP_ERROR_OPTION, "cosine");
  ASSERT_EQ(
      pottsbp_graph_from_points(6, 1, points.data(), 2, "euclidean", options_, &graph, nullptr),
      POTTSBP_OK);
  EXPECT_EQ(pottsbp_graph_edge_count(graph), 6);
  ASSERT_EQ(pottsbp_options_set_features(options_, 6, 1, points.data(), nullptr), POTTSBP_OK);
  pottsbp_classification* found = nullptr;
  EXPECT_EQ(
      pottsbp_classify(graph, 2, nodes.data(), labels.data(), nullptr, options_, &found, nullptr),
      POTTSBP_OK);
  pottsbp_graph_free(graph);
  ASSERT_NE(found, nullptr);
  EXPECT_THAT(std::span(pottsbp_classification_labels(found), 6),
              testing::ElementsAre(7, 7, 7, 9, 9, 9));
  EXPECT_EQ(pottsbp_classification_marginal_probabilities(
                found)[pottsbp_classification_marginal_offsets(found)[2]],
            pottsbp_classification_confidence(found)[2]);
  EXPECT_THAT(pottsbp_classification_summary(found), HasSubstr("\"features\": 1"));
  pottsbp_classification_free(found);
  const std::vector<std::uint64_t> offsets{0, 2};
  ASSERT_EQ(pottsbp_options_set_sparse_features(options_, 1, 6, offsets.data(), nodes.data(),
                                                points.data(), nullptr),
            POTTSBP_OK);
  expect_failure(solve(), POTTSBP_ERROR_OPTION, "1 rows");
}

TEST_F(CInterface, DescribesCommunities) {
  ASSERT_EQ(solve(), POTTSBP_OK);
  pottsbp_communities* table = nullptr;
  expect_failure(pottsbp_describe_communities(graph_, result_, 99, options_, &table, &error_),
                 POTTSBP_ERROR_OPTION, "no level 99");
  ASSERT_EQ(pottsbp_describe_communities(graph_, result_, 0, options_, &table, nullptr),
            POTTSBP_OK);
  std::uint32_t index = 0;
  for (const Community& wanted : describe_communities(truth_, detect(truth_, {.threads = 1}))) {
    const pottsbp_community* row = pottsbp_communities_at(table, index++);
    ASSERT_NE(row, nullptr);
    EXPECT_EQ(std::tuple(row->number, row->size, row->inner_weight, row->cut_weight, row->density,
                         row->conductance, row->mean_confidence, row->parent),
              std::tuple(wanted.number, wanted.size, wanted.inner_weight, wanted.cut_weight,
                         wanted.density, wanted.conductance, wanted.mean_confidence,
                         wanted.parent.value_or(POTTSBP_NO_COMMUNITY)));
    EXPECT_THAT(wanted.central_members,
                ElementsAreArray(row->central_members, row->central_member_count));
  }
  EXPECT_EQ(pottsbp_communities_at(table, index), nullptr);
  pottsbp_communities_free(table);
}

TEST_F(CInterface, FollowsAChangingGraph) {
  ASSERT_EQ(solve(), POTTSBP_OK);
  pottsbp_tracker* made = nullptr;
  ASSERT_EQ(pottsbp_tracker_new(graph_, result_, options_, &made, nullptr), POTTSBP_OK);
  const std::unique_ptr<pottsbp_tracker, void (*)(pottsbp_tracker*)> tracker(made,
                                                                             pottsbp_tracker_free);
  const std::uint32_t nodes = truth_.node_count();
  const std::uint32_t first = 0;
  const std::uint32_t home = pottsbp_result_labels(result_)[first];
  expect_failure(pottsbp_tracker_update(made, 1, 0, nullptr, nullptr, nullptr, 1, &first, &nodes,
                                        options_, &error_),
                 POTTSBP_ERROR_INPUT, "no such edge");
  EXPECT_EQ(pottsbp_tracker_community_of(made, nodes, 0), POTTSBP_NO_COMMUNITY);
  ASSERT_EQ(pottsbp_tracker_update(made, 1, 1, &first, &nodes, nullptr, 0, nullptr, nullptr,
                                   nullptr, nullptr),
            POTTSBP_OK);
  EXPECT_EQ(pottsbp_tracker_node_count(made), nodes + 1);
  EXPECT_EQ(pottsbp_tracker_community_of(made, nodes, 0), home);
  const pottsbp_change* change = pottsbp_tracker_change(made, pottsbp_result_level(result_) - 1);
  ASSERT_NE(change, nullptr);
  EXPECT_STREQ(change->kind, "changed");
  EXPECT_EQ(std::tuple(change->community, change->joined, change->left), std::tuple(home, 1, 0));
  std::uint32_t count = 0;
  std::uint32_t member = 9;
  ASSERT_EQ(pottsbp_tracker_members(made, home, 0, 1, &member, &count, nullptr), POTTSBP_OK);
  EXPECT_EQ(std::pair(member, count), std::pair(first, change->size));

  ASSERT_EQ(pottsbp_tracker_update_to(made, graph_, nullptr, options_, nullptr), POTTSBP_OK);
  pottsbp_graph* graph = nullptr;
  pottsbp_result* result = nullptr;
  ASSERT_EQ(pottsbp_tracker_graph(made, &graph, nullptr), POTTSBP_OK);
  ASSERT_EQ(pottsbp_tracker_result(made, options_, &result, nullptr), POTTSBP_OK);
  EXPECT_EQ(pottsbp_graph_edge_count(graph), truth_.edge_count());
  EXPECT_THAT(std::span(pottsbp_result_labels(result), nodes),
              ElementsAreArray(pottsbp_result_labels(result_), nodes));
  pottsbp_graph_free(graph);
  pottsbp_result_free(result);
}

}  // namespace
}  // namespace pottsbp::c_test
