#include "hierarchy/partition.hpp"

#include <algorithm>
#include <utility>

namespace pottsbp {

Partition make_partition(const Level& base, Labels labels, const std::stop_token& stop) {
  const std::size_t bound =
      labels.empty() ? 0 : *std::max_element(labels.begin(), labels.end()) + 1;
  const std::uint32_t count = close_gaps(labels, bound, stop);
  Level groups = contract(base, labels, count, stop);
  return {std::move(labels), std::move(groups)};
}

}  // namespace pottsbp
