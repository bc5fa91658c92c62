#pragma once

#include "detect/resolve.hpp"
#include "solver/instance.hpp"

namespace pottsbp {

// Owns all that an Instance refers to, for benchmarks and tests that run one step of a solve on a
// whole graph. Make it inside workers.execute(); the arguments must outlive it.
class Workbench {
 public:
  Workbench(Workers& workers, const Graph& graph, const Options& options)
      : context_(workers, alone_, Adjacency::of(graph), options),
        request_(resolve(options, graph.node_count(), graph.node_count())),
        network_(context_, Adjacency::of(graph), ModelChoice::of(request_)) {}

  [[nodiscard]] Instance instance() { return {context_, request_, network_}; }

 private:
  Peers alone_;
  Context context_;
  Request request_;
  Network network_;
};

}  // namespace pottsbp
