// Changes to a saved graph, from files that name their nodes.
#pragma once

#include <string>
#include <vector>

#include "pottsbp/io.hpp"

namespace pottsbp::io {

// For write_state().
ReadOptions with_columns_of(const ReadReport& report, ReadOptions options);

// These two take the columns that `saved` names, where the file has them and `options` names none.
GraphFile read_next_graph(const std::string& path, ReadOptions options, const ReadOptions& saved);
// A file of edges to add or to remove. A table is an edge list unless its name or the options say
// otherwise. It may be empty, and need not be a plausible graph by itself.
GraphFile read_batch(const std::string& path, ReadOptions options, const ReadOptions& saved);

class NamedBatch {
 public:
  // `state` must outlive it.
  explicit NamedBatch(const StateFile& state) : state_(state) {}

  // Both throw InputError, in which `source` names the file. The first returns doubts for the user.
  std::vector<std::string> add(const GraphFile& file, const std::string& source,
                               Duplicates duplicates);
  void remove(const GraphFile& file, const std::string& source);

  // It refers to this object.
  [[nodiscard]] Batch batch() const;
  // With those of the new nodes.
  [[nodiscard]] NodeNames names() const;

 private:
  const StateFile& state_;
  std::vector<Edge> added_;
  std::vector<double> weights_;
  std::vector<Edge> removed_;  // Sorted.
  std::vector<std::string> new_names_;
};

// For Tracker::update_to().
std::vector<NodeId> earlier_ids(const NodeNames& earlier, const NodeNames& names);

}  // namespace pottsbp::io
