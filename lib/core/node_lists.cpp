#include "core/node_lists.hpp"

namespace pottsbp {

NodeLists::NodeLists(const Labels& labels, std::uint32_t count, const std::stop_token& stop)
    : ListsByKey(list_indices(0, labels.size(), count, stop,
                              [&](std::size_t node) { return labels[node]; })),
      places(labels.size(), no_group) {
  for_each_index(items.size(), stop,
                 [&](std::size_t place) { places[items[place]] = static_cast<NodeId>(place); });
}

}  // namespace pottsbp
