#pragma once

#include <cstdint>
#include <string>
#include <vector>

#include "machine/array.hpp"
#include "pottsbp/features.hpp"

namespace pottsbp {

struct Features::Storage {
  NodeId nodes = 0;
  std::uint32_t columns = 0;
  Array<float> values{};
  Array<std::uint64_t> offsets{};  // Both are empty for a dense matrix.
  Array<std::uint32_t> indices{};
  std::vector<std::string> names{};
};

// Reads features, which must not be empty, in either form.
class FeatureRows {
 public:
  explicit FeatureRows(const Features& features) : stored_(*features.storage_) {}

  [[nodiscard]] NodeId node_count() const { return stored_.nodes; }
  [[nodiscard]] std::uint32_t column_count() const { return stored_.columns; }
  [[nodiscard]] std::uint64_t entry_count() const { return stored_.values.size(); }
  // For a message.
  [[nodiscard]] std::string describe(std::uint32_t column) const {
    return stored_.names.empty() ? "column " + std::to_string(column)
                                 : '"' + stored_.names[column] + '"';
  }

  // Calls visit(column, value) for each value of the node that is not 0.
  template <typename Visit>
  void for_each_value(NodeId node, const Visit& visit) const {
    const bool dense = stored_.offsets.empty();
    const std::uint64_t first =
        dense ? std::uint64_t{node} * stored_.columns : stored_.offsets[node];
    const std::uint64_t last = dense ? first + stored_.columns : stored_.offsets[node + 1];
    for (std::uint64_t at = first; at < last; ++at) {
      if (stored_.values[at] != 0)
        visit(dense ? static_cast<std::uint32_t>(at - first) : stored_.indices[at],
              stored_.values[at]);
    }
  }

 private:
  const Features::Storage& stored_;
};

}  // namespace pottsbp
