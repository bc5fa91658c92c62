#pragma once

#include <cstdint>
#include <memory>
#include <optional>
#include <span>
#include <stop_token>
#include <string_view>
#include <vector>

#include "pottsbp/error.hpp"
#include "pottsbp/export.hpp"
#include "pottsbp/graph.hpp"
#include "pottsbp/options.hpp"
#include "pottsbp/result.hpp"

namespace pottsbp {

/// One change to a graph. Removals come first, so an edge in both lists gets a new weight.
struct Batch {
  std::span<const Edge> added{};
  /// Empty, or one for each of `added`. Only a weighted graph takes them, and there they are 1 when
  /// left out.
  std::span<const double> weights{};
  /// Each must be in the graph. Their nodes stay, even without edges.
  std::span<const Edge> removed{};
  /// These get the next free ids.
  NodeId new_nodes = 0;
};

struct UpdateOptions {
  /// What becomes of an added edge that the graph has already. With Duplicates::sum, an unweighted
  /// graph becomes a weighted one.
  Duplicates duplicates = Duplicates::automatic;
  /// As in Options. Only large changes use more than one.
  std::optional<std::uint32_t> threads{};
  std::stop_token stop{};
};

/// What an update did to one community.
struct Change {
  enum class Kind : std::uint8_t {
    created,  ///< Its number is new. `others` has the community that most of it came from, if any.
    gone,    ///< Its number is retired. `others` has the community that most of it went to, if any.
    merged,  ///< It took in `others`, which are gone.
    split,   ///< The new communities in `others` came out of it.
    changed,  ///< Nodes joined or left it.
  };

  std::uint32_t level = 0;
  CommunityId community = 0;
  Kind kind = Kind::changed;
  NodeId size = 0;  ///< After the update.
  NodeId joined = 0;
  NodeId left = 0;
  std::vector<CommunityId> others{};
};

/// "new", "gone", "merged", "split" or "changed".
POTTSBP_API std::string_view to_string(Change::Kind kind);

/// Stands for a node that an earlier graph did not have.
inline constexpr NodeId new_node = 0xffffffff;

/// A graph that changes, with its communities at all levels. A community keeps its number, and no
/// number is used twice within a level. Any number of threads may call the const functions at once.
class POTTSBP_API Tracker {
 public:
  /// Starts from what detect() or cut() gave for `graph` and `options`. Takes O(edges) time.
  /// Throws OptionError for a result of another graph, and for pins, features, group sizes, given
  /// couplings or the paper's schedule.
  Tracker(const Graph& graph, const Result& result, const Options& options = {});
  Tracker(Tracker&& other) noexcept;
  Tracker& operator=(Tracker&& other) noexcept;
  ~Tracker();

  /// Applies a batch, and returns the changes by level and community. Over many batches, the time
  /// follows their size and not that of the graph.
  /// Throws InputError and Cancelled, after which the graph and the communities are as before.
  std::vector<Change> update(const Batch& batch, const UpdateOptions& options = {});

  /// The same for the difference to a whole new graph, whose node ids hold from then on.
  /// `earlier_ids` has the present id of each of its nodes, or new_node. If it is empty, nodes keep
  /// their ids. Nodes that `graph` lacks are dropped. Takes O(edges) time.
  std::vector<Change> update_to(const Graph& graph, std::span<const NodeId> earlier_ids = {},
                                const UpdateOptions& options = {});

  [[nodiscard]] NodeId node_count() const noexcept;
  [[nodiscard]] std::uint64_t edge_count() const noexcept;
  [[nodiscard]] bool weighted() const noexcept;
  [[nodiscard]] bool has_edge(NodeId one, NodeId other) const noexcept;
  /// The options that it started with, without those that describe the machine.
  [[nodiscard]] const Options& options() const noexcept;
  /// Levels are numbered from 1, coarsest first, and their number never changes.
  [[nodiscard]] std::uint32_t level_count() const noexcept;
  /// The level that Result::labels has. The next two take it by default.
  [[nodiscard]] std::uint32_t level() const noexcept;

  /// These two take time in the size of their answer, and throw OptionError for what is not there.
  [[nodiscard]] CommunityId community_of(NodeId node,
                                         std::optional<std::uint32_t> level = {}) const;
  /// In ascending order.
  [[nodiscard]] std::vector<NodeId> members(CommunityId community,
                                            std::optional<std::uint32_t> level = {}) const;

  /// Copies of the present state, which take O(edges) time. In the result, community numbers may
  /// have gaps, and Statistics::seconds is the time of the last update.
  [[nodiscard]] Graph graph() const;
  [[nodiscard]] Result result(const UpdateOptions& options = {}) const;

 private:
  friend struct TrackerAccess;
  struct State;
  explicit Tracker(std::unique_ptr<State> state);
  std::unique_ptr<State> state_;
};

}  // namespace pottsbp
