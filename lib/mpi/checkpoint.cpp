#include "mpi/checkpoint.hpp"

#include <algorithm>
#include <bit>
#include <cstring>
#include <functional>
#include <numeric>
#include <vector>

#include "graph/rows.hpp"
#include "machine/random.hpp"
#include "solver/propagation.hpp"

namespace pottsbp::mpi {
namespace {

// A sum over the directed edges, so that it does not depend on how they are shared.
std::uint64_t hash_of_graph(const Adjacency& rows, const std::stop_token& stop) {
  std::vector<std::uint64_t> positions(rows.row_count());
  std::iota(positions.begin(), positions.end(), rows.sharing.first_position);
  rows.sharing.update_ghosts(positions.data());
  return rows.sharing.peers->total(
      sum_over_rows<std::uint64_t>(rows.offsets, stop, [&](NodeId node) {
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

Checkpoint::Checkpoint(const std::string& folder, Communicator& comm, const Adjacency& graph,
                       const Context& context, std::uint64_t model_hash)
    : folder_(folder),
      comm_(comm),
      sharing_(graph.sharing),
      context_(context),
      header_{.parts = static_cast<std::uint32_t>(comm_.size()),
              .graph_hash = hash_of_graph(graph, context.stop),
              .model_hash = model_hash},
      found_(folder_.read_manifest()),
      row_count_(graph.node_count()) {
  header_.generation = found_ ? found_->header.generation : 0;
  if (comm_.gather(header_.generation)[0] != header_.generation) {
    throw IoError("rank " + std::to_string(comm_.rank()) + " sees another checkpoint in " + folder +
                  " than rank 0; all ranks must share the folder");
  }
  if (!found_) return;
  const auto refuse = [&](const std::string& difference) {
    throw InputError(folder + " holds the checkpoint of " + difference +
                     "; remove it, or choose another folder");
  };
  if (found_->header.graph_hash != header_.graph_hash ||
      found_->first_position.back() != sharing_.all_nodes) {
    refuse("another graph");
  }
  if (found_->header.model_hash != header_.model_hash) {
    refuse(
        "a run with another q, cap on q, model, method, coupling, pin, warm start or group size");
  }
}

Resumption Checkpoint::resumption() {
  return {std::bind_front(&Checkpoint::load_beliefs, this),
          std::bind_front(&Checkpoint::load_labels, this),
          std::bind_front(&Checkpoint::save_if_due, this), std::bind_front(&Checkpoint::save, this),
          std::bind_front(&Checkpoint::narrow_to, this)};
}

void Checkpoint::narrow_to(std::optional<std::span<const NodeId>> nodes) {
  row_count_ = nodes ? nodes->size() : sharing_.own_nodes;
  rows_.reset();
  if (!nodes) return;
  Labels& rows = rows_.emplace(sharing_.own_nodes, no_group);
  for (NodeId row = 0; row < nodes->size(); ++row) rows[(*nodes)[row]] = row;
}

// A component's search adds its own to the whole's when it ends.
std::uint64_t Checkpoint::sweeps_of(const Instance& instance) const {
  const bool inner = &instance.context != &context_;
  return resumed_sweeps() + instance.context.spent.sweeps + (inner ? context_.spent.sweeps : 0);
}

bool Checkpoint::may_load(CheckpointContent content) const {
  return may_load_ && found_ && found_->header.content == content;
}

std::optional<RunState> Checkpoint::load_beliefs(const Instance& instance) {
  if (!may_load(CheckpointContent::beliefs)) return std::nullopt;
  const CheckpointHeader& saved = found_->header;
  RunState state{BeliefRows::dense(instance, saved.groups),
                 {{saved.j, -saved.j_prime}, found_->shares},
                 saved.growing != 0};
  folder_.read_rows(*found_, sharing_.first_position, sharing_.own_nodes, context_.stop,
                    [&](NodeId node, std::string_view bytes) {
                      if (row_of(node) == no_group) return;
                      std::memcpy(state.rows.row(row_of(node)), bytes.data(), bytes.size());
                      state.rows.normalize(row_of(node));
                    });
  // With a new budget, the search would repeat the optional moves that it has made.
  instance.context.work +=
      static_cast<double>(saved.sweeps) * 2 * instance.network.edges * work_per_update(state.rows);
  return state;
}

std::optional<Labels> Checkpoint::load_labels() {
  if (!may_load(CheckpointContent::labels)) return std::nullopt;
  Labels labels(row_count_);
  folder_.read_rows(*found_, sharing_.first_position, sharing_.own_nodes, context_.stop,
                    [&](NodeId node, std::string_view bytes) {
                      if (row_of(node) != no_group)
                        std::memcpy(&labels[row_of(node)], bytes.data(), bytes.size());
                    });
  if (std::ranges::any_of(labels,
                          [&](CommunityId label) { return label >= found_->header.groups; })) {
    throw_damaged(folder_.name(), "it has a label that is out of range");
  }
  return labels;
}

// Faint structure that grew from noise is in the beliefs alone. Other runs began from labels.
void Checkpoint::save_rows(const Instance& instance, Start start, const BeliefRows& rows,
                           const BlockModel& model) {
  const bool beliefs = start == Start::random && !rows.is_sparse();
  header_.content = beliefs ? CheckpointContent::beliefs : CheckpointContent::labels;
  header_.groups = rows.groups();
  header_.generation += 1;
  header_.sweeps = sweeps_of(instance);
  header_.j = model.pooled.j;
  header_.j_prime = -model.pooled.repulsion;
  Manifest manifest{header_, beliefs ? model.shares : std::vector<double>(),
                    sharing_.owners->first};
  manifest.first_position.push_back(sharing_.all_nodes);
  const Labels labels = beliefs ? Labels() : most_probable_labels(instance, rows);
  // For the nodes of other components.
  const std::vector<float> undecided(beliefs ? rows.groups() : 0,
                                     1 / static_cast<float>(rows.groups()));
  const CommunityId first_group = 0;
  may_load_ = false;
  folder_.write_part(manifest, comm_.rank(), context_.stop, [&](NodeId node) -> const void* {
    if (row_of(node) == no_group)
      return beliefs ? static_cast<const void*>(undecided.data()) : &first_group;
    if (beliefs) return rows.row(row_of(node));
    return &labels[row_of(node)];
  });
  comm_.meet();
  if (comm_.is_root()) folder_.write_manifest(manifest);
  comm_.meet();
}

void Checkpoint::save(const Instance& instance, const Solution& solution) {
  header_.growing = 0;
  save_rows(instance, solution.record.start, solution.rows, solution.model);
}

void Checkpoint::save_if_due(const Instance& instance, Start start, const RunState& state) {
  const Clock::time_point began = Clock::now();
  if (!comm_.any(began >= due_)) return;
  header_.growing = state.growing ? 1 : 0;
  save_rows(instance, start, state.rows, state.model);
  due_ = began + 20 * (Clock::now() - began);
}

}  // namespace pottsbp::mpi
