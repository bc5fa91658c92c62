// The states from which runs begin, and the run that all of them get.
#pragma once

#include <cstdint>
#include <optional>

#include "hierarchy/partition.hpp"
#include "solver/run.hpp"

namespace pottsbp {

// Whether the search may work on hard labels. That needs groups that attract, and a label for each
// node.
bool labels_apply(const Instance& instance);

// Whether components and parts get searches of their own.
bool searches_locally(const Request& request, const Sharing& sharing);

// Whether the caller's limit on sweeps leaves a pattern no time to grow from noise.
bool too_few_sweeps(const Instance& instance);

// The most groups that the search gives dense rows.
std::uint32_t most_dense_groups(const Instance& instance);

// Whether the budget has room for optional work of this size.
bool can_spare(const Instance& instance, double work);

// Bytes for a run with dense rows, and for the best solution beside it.
double dense_bytes(const Instance& instance, std::uint32_t groups);
void require_dense_memory(const Instance& instance, std::uint32_t groups);

// The network's own level, on which the pins are anchors. Throws MemoryError.
Level base_level(const Instance& instance);

// Noise, at the neutral coupling.
RunState random_state(const Instance& instance, std::uint32_t groups, std::uint64_t seed);

enum class Rows : bool { dense_if_cheap, sparse };
Rows rows_like(const Solution& solution);
// Where the model misfits, the faint beliefs that only dense rows hold mean nothing.
Rows rows_for_labels(const Instance& instance, std::uint32_t groups);

// Beliefs that are certain of the partition, once it has no more groups than the request allows.
RunState state_of(const Instance& instance, Partition partition,
                  Rows wanted = Rows::dense_if_cheap);

// The caller's start. The nodes that it leaves out join its groups, or form their own.
Partition warm_partition(const Instance& instance, std::uint64_t seed);

// Runs BP. If another model fits the beliefs better, and promises to beat the plan's rival, it gets
// a run too, and the better solution stands.
Solution refine(const Instance& instance, RunState state, const RunPlan& plan);

}  // namespace pottsbp
