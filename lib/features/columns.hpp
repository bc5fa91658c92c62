#pragma once

#include <cstdint>
#include <span>
#include <stop_token>
#include <string>
#include <vector>

#include "core/labels.hpp"
#include "features/feature_rows.hpp"

namespace pottsbp {

struct SparseValue {
  std::uint32_t index;
  float value;
};

// Puts features of any kind on one scale. Large values count by their logarithm. Measurements get a
// variance of 1. Counts are weighed by their rarity, and each node's are scaled to one length.
class PreparedColumns {
 public:
  // The scales come from the nodes of `sample`.
  PreparedColumns(const FeatureRows& rows, std::span<const NodeId> sample,
                  const std::stop_token& stop);

  // Of the columns that tell nodes apart. They are numbered without the others.
  [[nodiscard]] std::uint32_t count() const { return static_cast<std::uint32_t>(scales_.size()); }
  // Replaces `values` with the node's prepared ones.
  void prepare(NodeId node, std::vector<SparseValue>& values) const;
  // Of constant columns and missing values.
  void add_warnings(std::vector<std::string>& warnings, const std::stop_token& stop) const;

 private:
  struct Scale {
    float per_unit = 0;
    float shift = 0;
    float factor = 1;
    float if_missing = 0;
    bool counts = false;
  };

  FeatureRows rows_;
  Labels place_of_;             // Each column's among the scales, or no_group.
  Array<float> sampled_value_;  // Of a column without a place.
  std::vector<Scale> scales_;
  float counts_length_ = 0;
  float counts_softness_ = 0;
};

// Scaling a vector to length 1 loses little in many dimensions, and all in one. So this is added to
// its squared length first.
inline float softness(double mean_square, double dimensions) {
  return static_cast<float>(2 * mean_square / dimensions + 1e-30);
}

}  // namespace pottsbp
