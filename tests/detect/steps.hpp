#pragma once

#include "checks.hpp"
#include "detect/workbench.hpp"
#include "hierarchy/partition.hpp"

namespace pottsbp::detect_test {

// For tests of one step of a solve, on one thread.
class Steps {
 public:
  explicit Steps(Graph graph, Options options = {})
      : graph_(std::move(graph)),
        options_(varied(std::move(options))),
        bench_(workers_, graph_, options_) {}

  [[nodiscard]] Instance instance() { return bench_.instance(); }
  [[nodiscard]] const Network& network() { return instance().network; }
  [[nodiscard]] Level base() { return Level::of(network(), {}); }
  [[nodiscard]] pottsbp::Partition partition(const Labels& labels) {
    return make_partition(base(), labels, {});
  }
  [[nodiscard]] std::uint64_t seed() const { return options_.seed; }

 private:
  Graph graph_;
  Options options_;
  Workers workers_{1, Numa::off};
  Workbench bench_;
};

}  // namespace pottsbp::detect_test
