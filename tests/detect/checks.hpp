#pragma once

#include <gmock/gmock.h>

#include "graphs.hpp"
#include "pottsbp/detect.hpp"
#include "pottsbp/score.hpp"

namespace pottsbp::detect_test {

// Checks all that the headers promise of any result.
void expect_valid(const Graph& graph, const Options& options, const Result& result);

void expect_valid_marginals(const Result& result);

// How many communities fall into pieces, by paths that stay inside them or by any paths.
std::size_t count_split(const Graph& graph, const Partition& labels, bool inside);

// Adds POTTSBP_TEST_SEED to the seed, and takes POTTSBP_TEST_SIMD for the instruction set, to show
// that no test passes by luck.
Options varied(Options options);

// detect() with varied() options, and expect_valid(). It takes one thread unless told otherwise, so
// that a test repeats.
Result solve(const Graph& graph, Options options = {});

// Of everything but the time and the thread count, bit for bit.
void expect_identical(const Result& one, const Result& other);

double probability_of(const Result& result, NodeId node, CommunityId community);
double mean_confidence(const Result& result);

inline double accuracy(const Result& result, const LabeledGraph& truth) {
  return best_match_accuracy(result.labels, truth.labels);
}

// Whether one of the sentences holds the words.
bool mention(const std::vector<std::string>& sentences, const std::string& words);

}  // namespace pottsbp::detect_test
