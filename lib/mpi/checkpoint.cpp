#include "mpi/checkpoint.hpp"

#include <bit>
#include <numeric>
#include <vector>

#include "graph/rows.hpp"
#include "machine/random.hpp"

namespace pottsbp::mpi {
namespace {

// A sum over the directed edges, so that it does not depend on how they are shared.
std::uint64_t hash_of_graph(Ranks& ranks, const std::stop_token& stop) {
  const GraphShare& share = ranks.share();
  const CsrArrays& rows = share.rows;
  std::vector<std::uint64_t> positions(share.row_count());
  std::iota(positions.begin(), positions.end(), share.first_position);
  ranks.update_ghosts(positions);
  return ranks.team().total(sum_over_rows<std::uint64_t>(rows.offsets, stop, [&](NodeId node) {
    const std::uint64_t key = mix_bits(positions[node] + 1);
    std::uint64_t sum = 0;
    for (std::uint64_t entry = rows.offsets[node]; entry < rows.offsets[node + 1]; ++entry) {
      const double weight = rows.weights.empty() ? 1 : rows.weights[entry];
      sum += mix_bits(mix_bits(key + positions[rows.neighbors[entry]]) +
                      std::bit_cast<std::uint64_t>(weight));
    }
    return sum;
  }));
}

}  // namespace

Checkpoint::Checkpoint(const std::string& folder, Ranks& ranks, const Context& context,
                       std::uint64_t model_hash)
    : folder_(folder),
      team_(ranks.team()),
      share_(ranks.share()),
      context_(context),
      header_{.parts = static_cast<std::uint32_t>(team_.size()),
              .graph_hash = hash_of_graph(ranks, context.stop),
              .model_hash = model_hash},
      found_(folder_.read_manifest()) {
  header_.generation = found_ ? found_->header.generation : 0;
  if (team_.gather(header_.generation)[0] != header_.generation) {
    throw IoError("rank " + std::to_string(team_.rank()) + " sees another checkpoint in " + folder +
                  " than rank 0; all ranks must share the folder");
  }
  if (!found_) return;
  const auto refuse = [&](const std::string& difference) {
    throw InputError(folder + " holds the checkpoint of " + difference +
                     "; remove it, or choose another folder");
  };
  if (found_->header.graph_hash != header_.graph_hash ||
      found_->first_position.back() != share_.node_count) {
    refuse("another graph");
  }
  if (found_->header.model_hash != header_.model_hash) {
    refuse("a run with another q, model, method, coupling, pin or group size");
  }
}

std::optional<RunState> Checkpoint::resume(const Instance& instance) const {
  if (!found_) return std::nullopt;
  const CheckpointHeader& saved = found_->header;
  RunState state{BeliefRows::dense(instance, saved.groups),
                 {{saved.j, -saved.j_prime}, found_->shares},
                 saved.growing != 0};
  folder_.read_rows(*found_, share_.first_position, share_.own_count(), state.rows, context_.stop);
  return state;
}

void Checkpoint::save(const BeliefRows& rows, const BlockModel& model, bool growing) {
  header_.groups = rows.groups();
  header_.growing = growing ? 1 : 0;
  header_.generation += 1;
  header_.sweeps = resumed_sweeps() + context_.sweeps;
  header_.j = model.pooled.j;
  header_.j_prime = -model.pooled.repulsion;
  Manifest manifest{header_, model.shares, share_.positions.first};
  manifest.first_position.push_back(share_.node_count);
  folder_.write_part(manifest, team_.rank(), rows, context_.stop);
  team_.meet();
  if (team_.is_root()) folder_.write_manifest(manifest);
  team_.meet();
}

void Checkpoint::save_if_due(const RunState& state) {
  const Clock::time_point start = Clock::now();
  if (!team_.any(start >= due_)) return;
  save(state.rows, state.model, state.growing);
  due_ = start + 20 * (Clock::now() - start);
}

}  // namespace pottsbp::mpi
