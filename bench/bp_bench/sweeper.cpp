#include "sweeper.hpp"

#include <algorithm>

#include "kernel/dispatch.hpp"
#include "machine/random.hpp"
#include "solver/dense_propagation.hpp"
#include "solver/sparse_propagation.hpp"

namespace pottsbp::bench {

Sweeper::Sweeper(const Instance& instance, const Labels& labels) : instance_(instance) {
  instance.request.groups ? start_dense(labels) : start_sparse(labels);
  sweep();
}

// A fifth of the nodes know their group, and the rest are noise.
void Sweeper::start_dense(const Labels& labels) {
  const std::uint32_t groups = *instance_.request.groups;
  const std::uint32_t width = kernel::padded_width(instance_.kernels(groups), groups);
  model_ = neutral_model(instance_.network, groups);
  layout_ = {width, dense_storage(instance_, width, model_)};
  instance_.context.require_memory(bytes(), "use a smaller graph");
  rows_ = random_rows(instance_, groups, 0.4, instance_.request.seed);
  for (std::size_t node = 0; node < labels.size(); node += 5) {
    rows_.set_certain(static_cast<NodeId>(node), labels[node]);
  }
  propagation_ = std::make_unique<DensePropagation>(instance_, rows_, layout_.storage);
}

// A fifth of the nodes are in a random group.
void Sweeper::start_sparse(const Labels& labels) {
  const std::uint32_t groups = std::max(2U, *std::max_element(labels.begin(), labels.end()) + 1);
  model_ = neutral_model(instance_.network, groups);
  layout_ = {kernel::candidates, kernel::Storage::exact, true};
  instance_.context.require_memory(bytes(), "use a smaller graph");
  Labels start = labels;
  Random random(instance_.request.seed, 0);
  for (std::size_t node = 0; node < start.size(); node += 5) {
    start[node] = static_cast<CommunityId>(random.uniform() * groups);
  }
  rows_ = BeliefRows::sparse(instance_, groups);
  fill_from_labels(instance_, start, rows_);
  auto sparse = std::make_unique<SparsePropagation>(instance_, rows_, layout_.storage);
  sparse->refresh_candidates(model_);
  propagation_ = std::move(sparse);
}

std::uint64_t Sweeper::sweep() {
  const std::uint64_t before = instance_.context.spent.message_updates;
  propagation_->sweep(model_, tuning::default_damping);
  return instance_.context.spent.message_updates - before;
}

}  // namespace pottsbp::bench
