// Each process joins what its own edges connect. These local pieces then agree on names: a piece is
// named after the lowest position that it knows to be connected to it. It learns from its ghosts,
// and trades names with the piece that it is named after, so that news crosses a long path in few
// steps.
//
// Most nodes lie in a large local piece, and need read only a few of their edges. All that this can
// miss is an edge between two such pieces, which does not matter if they end up with one name.
// A group in which they do not is read in full.
#include "core/piece_names.hpp"

#include <algorithm>
#include <limits>
#include <utility>
#include <vector>

#include "graph/components.hpp"
#include "pottsbp/error.hpp"

namespace pottsbp {
namespace {

struct Renaming {
  std::uint64_t from;
  std::uint64_t to;

  auto operator<=>(const Renaming&) const = default;
};

class PieceNames {
 public:
  // `groups` counts no_group too, which comes first.
  PieceNames(const Sharing& sharing, const Labels& labels, std::size_t groups, PartialPieces local)
      : sharing_(sharing),
        labels_(labels),
        groups_(groups),
        piece_(std::move(local.pieces)),
        skipped_(std::move(local.skipped)),
        names_(labels.size()) {
    for (NodeId node = 0; node < sharing_.own_nodes; ++node) {
      if (piece_[node] != node) continue;
      roots_.push_back(node);
      names_[node] = sharing_.first_position + node;
    }
  }

  // Returns whether any name changed, on any process.
  bool step() {
    for (NodeId node = 0; node < sharing_.own_nodes; ++node) names_[node] = names_[piece_[node]];
    sharing_.update_ghosts(names_.data());
    std::vector<Renaming> renamings;
    for (const NodeId root : roots_) renamings.push_back({names_[root], 0});
    std::vector<Renaming> news = compare_with_ghosts();
    for (std::size_t at = 0; at < roots_.size(); ++at) renamings[at].to = names_[roots_[at]];
    trade_with_namesakes(renamings, std::move(news));
    bool changed = false;
    for (std::size_t at = 0; at < roots_.size(); ++at) {
      changed |= names_[roots_[at]] != renamings[at].from;
    }
    return sharing_.peers->any(changed);
  }

  // Flags the groups in which the pieces that skipped edges have several names. Returns whether
  // there are any.
  bool flag_unsure_groups(std::vector<bool>& unsure) const {
    std::vector<double> extremes(2 * groups_, std::numeric_limits<double>::lowest());
    for (const NodeId node : skipped_) {
      extremes[slot_of(node)] = static_cast<double>(names_[piece_[node]]);
      extremes[groups_ + slot_of(node)] = -extremes[slot_of(node)];
    }
    sharing_.peers->maximize(extremes);
    bool any = false;
    for (std::size_t group = 0; group < groups_; ++group) {
      if (extremes[group] > -extremes[groups_ + group]) any = unsure[group] = true;
    }
    return any;
  }

  // Once no name changes.
  [[nodiscard]] std::vector<std::uint64_t> of_own_nodes() && {
    names_.resize(sharing_.own_nodes);
    return std::move(names_);
  }

 private:
  [[nodiscard]] std::size_t slot_of(std::size_t node) const { return labels_[node] + 1U; }
  void lower(NodeId root, std::uint64_t name) { names_[root] = std::min(names_[root], name); }

  // Takes the ghosts' lower names, and returns the news for those with higher ones, whose owners
  // may not have read the edge.
  std::vector<Renaming> compare_with_ghosts() {
    std::vector<Renaming> news;
    std::vector<Renaming> latest(groups_);  // Spares most repeats.
    for (std::size_t ghost = sharing_.own_nodes; ghost < names_.size(); ++ghost) {
      lower(piece_[ghost], names_[ghost]);
      const Renaming renaming{names_[ghost], names_[piece_[ghost]]};
      if (renaming.from == renaming.to || renaming == latest[slot_of(ghost)]) continue;
      news.push_back(latest[slot_of(ghost)] = renaming);
    }
    return news;
  }

  void trade_with_namesakes(const std::vector<Renaming>& renamings, std::vector<Renaming> news) {
    ItemsByRank<Renaming> told{{}, std::move(news)};
    told.items.insert(told.items.end(), renamings.begin(), renamings.end());
    std::sort(told.items.begin(), told.items.end());
    const auto same_name = [](Renaming one, Renaming other) { return one.from == other.from; };
    told.items.erase(std::unique(told.items.begin(), told.items.end(), same_name),
                     told.items.end());
    told.first = sharing_.owners->cut(told.items, [](Renaming one) { return one.from; });

    ItemsByRank<Renaming> heard = sharing_.peers->exchange(told);
    const auto piece_of = [&](Renaming one) { return piece_[one.from - sharing_.first_position]; };
    for (const Renaming& one : heard.items) lower(piece_of(one), one.to);
    for (Renaming& one : heard.items) one.to = names_[piece_of(one)];
    const std::vector<Renaming> answers = sharing_.peers->exchange(heard).items;
    for (std::size_t at = 0; at < roots_.size(); ++at) {
      const Renaming wanted{renamings[at].from, 0};
      lower(roots_[at], std::lower_bound(answers.begin(), answers.end(), wanted)->to);
    }
  }

  const Sharing& sharing_;
  const Labels& labels_;
  std::size_t groups_;
  Array<NodeId> piece_;  // Its lowest local node, the root.
  Array<NodeId> skipped_;
  Array<NodeId> roots_;
  std::vector<std::uint64_t> names_;
};

}  // namespace

std::vector<std::uint64_t> name_shared_pieces(const Adjacency& graph, const Labels* labels,
                                              const std::stop_token& stop) {
  const Sharing& sharing = graph.sharing;
  const Labels all = labels != nullptr ? sharing.with_ghosts(*labels) : Labels(graph.row_count());
  std::vector<bool> unsure(label_bound(all, *sharing.peers) + 1);
  const auto may_skip = [&](CommunityId label) { return !unsure[label + 1U]; };
  while (true) {
    PieceNames names(sharing, all, unsure.size(),
                     partial_components({graph.offsets, graph.neighbors, graph.weights}, all.size(),
                                        all, may_skip, stop));
    while (names.step()) {
      if (stop.stop_requested()) throw Cancelled();
    }
    if (!names.flag_unsure_groups(unsure)) return std::move(names).of_own_nodes();
  }
}

}  // namespace pottsbp
