#pragma once

#include <cstdint>
#include <exception>
#include <optional>
#include <string>
#include <string_view>
#include <tuple>

#include "io/formats/edge_store.hpp"
#include "io/weights.hpp"

namespace pottsbp::io {

// Takes all weights from one attribute, in formats where each edge brings its own. The best name
// may come late, and then replaces the weights of the edges before it.
class AttributeWeights {
 public:
  AttributeWeights(EdgeStore& store, Reading& reading) : store_(store), reading_(reading) {}

  // An attribute of the edge at hand. One that is `nested` in another yields to the edge's own.
  void offer(std::string_view name, std::string_view value, std::uint64_t line,
             bool nested = false);
  void add_edge(Edge edge);
  // After the last edge. Throws InputError for a bad value of the attribute that has won.
  void finish();

 private:
  EdgeStore& store_;
  Reading& reading_;
  std::string name_;
  // Of that name: its rating, whether it is the edge's own, and whether it is exact.
  std::tuple<WeightName, bool, bool> rank_{WeightName::no, false, false};
  std::optional<double> weight_;
  std::exception_ptr first_fault_;
};

}  // namespace pottsbp::io
