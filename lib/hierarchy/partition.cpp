#include "hierarchy/partition.hpp"

#include <utility>

namespace pottsbp {

Partition make_partition(const Level& base, Labels labels, const std::stop_token& stop) {
  const std::uint32_t count = close_gaps(labels, label_bound(labels), stop);
  Level groups = contract(base, labels, count, stop);
  return {std::move(labels), std::move(groups)};
}

}  // namespace pottsbp
