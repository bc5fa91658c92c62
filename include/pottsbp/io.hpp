#pragma once

// Graph files, label files and results. Link with pottsbp::io. docs/formats.md has the rules of
// each format and the limits. Everywhere, the path "-" is standard input or standard output, and
// parallel work runs in the caller's TBB arena.

#include <cstdint>
#include <memory>
#include <optional>
#include <span>
#include <stop_token>
#include <string>
#include <string_view>
#include <vector>

#include "pottsbp/classify.hpp"
#include "pottsbp/communities.hpp"
#include "pottsbp/error.hpp"
#include "pottsbp/export.hpp"
#include "pottsbp/graph.hpp"
#include "pottsbp/options.hpp"
#include "pottsbp/result.hpp"
#include "pottsbp/tracker.hpp"

namespace pottsbp {

enum class Format : std::uint8_t {
  automatic,  ///< Reading: by the content. Writing: by the extension.
  edge_list,
  matrix_market,
  metis,
  pajek,
  gml,
  graphml,
  sif,
  binary,
  adjacency_matrix,
  adjacency_list,
  gexf,
  node_link,  ///< JSON.
  dimacs,
};

/// "auto", or the name with hyphens, such as "edge-list".
POTTSBP_API std::string_view to_string(Format format);

/// The format that a file's name suggests, past any compression: .mtx, .graph, .metis, .net, .paj,
/// .gml, .graphml, .sif or .pbp (binary). Any other name suggests an edge list.
POTTSBP_API Format format_by_extension(const std::string& path);

/// The distinct names of a graph's nodes, in UTF-8. Immutable; copies are cheap.
class POTTSBP_API NodeNames {
 public:
  /// No names.
  NodeNames();
  /// Throws InputError when a name is repeated.
  explicit NodeNames(std::span<const std::string> names);
  /// Names `count` nodes by consecutive numbers, in constant memory.
  static NodeNames numbered(NodeId count, std::uint64_t first = 0);

  [[nodiscard]] NodeId size() const noexcept;
  /// `node` must be below size().
  [[nodiscard]] std::string operator[](NodeId node) const;
  /// The node of exactly this name. The first call may take O(nodes) time, others O(log nodes).
  [[nodiscard]] std::optional<NodeId> find(std::string_view name) const;

 private:
  friend struct NamesAccess;
  struct Storage;
  explicit NodeNames(std::shared_ptr<const Storage> storage);
  std::shared_ptr<const Storage> storage_;
};

/// What is left empty is inferred. Each comment starts with the flag that error messages name.
struct ReadOptions {
  /// --format
  Format format = Format::automatic;
  /// --source-column, --target-column, --weight-column: a name in the header, in any letter case,
  /// or a number from 1. In GML, GraphML and networkx's lists the weight's is an attribute's name.
  std::string source_column{};
  std::string target_column{};
  std::string weight_column{};
  /// --no-weights
  bool no_weights = false;
  /// --duplicates
  Duplicates duplicates = Duplicates::automatic;
  /// --header, --no-header: whether the first row of a table names its columns.
  std::optional<bool> header{};
  /// --delimiter: a space stands for any run of spaces and tabs.
  std::optional<char> delimiter{};
  /// --decimal: '.' or ','. The other one may then group thousands.
  std::optional<char> decimal{};
  /// --encoding: a name that iconv knows, such as "windows-1250".
  std::string encoding{};
  /// --member: the file or folder to read from a zip or tar that holds several graphs.
  std::string member{};
  std::stop_token stop{};
  /// --bipartite: sources and targets, or rows and columns, are different nodes even where their
  /// names are the same. The names get the prefixes "left_" and "right_".
  bool bipartite = false;
  /// --label-column: the column or GraphML attribute that holds the groups in a label file. A table
  /// of two columns and our own results need none, and ignore one that they lack.
  std::string label_column{};
};

struct ReadReport {
  Format format = Format::automatic;
  /// Edges as the file gives them: those of the graph, plus the two counts below.
  std::uint64_t edge_records = 0;
  std::uint64_t self_loops_dropped = 0;
  std::uint64_t duplicates_merged = 0;
  /// Short phrases for people on what was inferred or left out, such as "weights from column 3".
  /// They do not repeat the format and the counts above.
  std::vector<std::string> notes;
  /// Why the result is no plausible graph, or which options had no effect. Show these to the user.
  std::vector<std::string> warnings{};
  /// The columns that an edge list was read from, as ReadOptions would name them. Otherwise empty.
  std::string source_column{};
  std::string target_column{};
  std::string weight_column{};
};

struct GraphFile {
  Graph graph;
  NodeNames names;
  ReadReport report;
};

/// Reads a graph in any Format, which may be compressed, archived or a pipe. An edge list may also
/// be a folder or an archive of part files. Nodes are numbered in
/// the order in which the file declares them. An edge list declares none: its nodes are in numeric
/// order when all names are plain whole numbers, and otherwise in order of first appearance.
///
/// Throws IoError, InputError with the file, line and cause, OptionError, MemoryError and
/// Cancelled. Time and memory are linear in the size of the graph; the text is not kept.
POTTSBP_API GraphFile read_graph(const std::string& path, const ReadOptions& options = {});

/// A partition as a file gives it.
struct LabelFile {
  NodeNames nodes;                      ///< In the order of the rows.
  std::vector<CommunityId> labels;      ///< For each of `nodes`, an index into `label_names`.
  NodeNames label_names;                ///< In order of first appearance.
  std::vector<std::string> warnings{};  ///< Doubts about the column that was taken.
};

/// Reads any file of write_labels(), or any table of nodes and labels; a label is any token.
/// Of `options`, the source column (--node-column) is the node's, and the label column, or else the
/// target column, is the label's. Throws as read_graph() does; a node with two different labels is
/// an InputError.
POTTSBP_API LabelFile read_labels(const std::string& path, const ReadOptions& options = {});

/// Reads Options::pins from a table like that of read_labels(), whose labels are whole numbers.
/// A node that `names` lacks is an InputError with its line.
POTTSBP_API std::vector<Assignment> read_pins(const std::string& path, const NodeNames& names,
                                              const ReadOptions& options = {});

struct WarmStart {
  std::vector<Assignment> assignments;  ///< For Options::init.
  std::uint64_t unknown_nodes = 0;      ///< Skipped rows, whose node the graph lacks.
  std::vector<std::string> warnings{};  ///< Doubts about the column, and any renumbering.
};

/// Like read_pins(), but skips unknown nodes, unless all are unknown. Labels that are mostly
/// not whole numbers are numbered in order of first appearance.
POTTSBP_API WarmStart read_warm_start(const std::string& path, const NodeNames& names,
                                      const ReadOptions& options = {});

struct KnownFile {
  std::vector<KnownLabel> labels;  ///< For classify(). Each label is an index into `class_names`.
  NodeNames class_names;
  std::vector<std::string> warnings{};
};

/// Reads a table like that of read_labels(), which may have a column of probabilities. Rows without
/// a label are skipped, and so are unknown nodes, with a warning, unless all are unknown.
POTTSBP_API KnownFile read_known(const std::string& path, const NodeNames& names,
                                 const ReadOptions& options = {});

struct FeatureFile {
  Features features;
  std::vector<std::string> notes{};  ///< As in ReadReport.
  std::vector<std::string> warnings{};
};

/// Reads a table with a column of nodes and one for each feature, or with the columns node, feature
/// and value, or a NumPy array whose row i is the node named i. A column of text becomes one for
/// each of its values or words. The source column of `options` is the node's. Unknown nodes are
/// skipped with a warning, unless all are unknown. Throws as read_graph() does.
POTTSBP_API FeatureFile read_features(const std::string& path, const NodeNames& names,
                                      const ReadOptions& options = {});

struct PointFile {
  NodeNames names;  ///< Rows without names are numbered from 0.
  std::uint32_t dimensions = 0;
  std::vector<float> values{};  ///< Point after point, for nearest_neighbors().
  std::vector<std::string> notes{};
  std::vector<std::string> warnings{};
};

/// Reads a NumPy array or a table with a row for each point. The source column of `options` is that
/// of the names. Throws as read_graph() does.
POTTSBP_API PointFile read_points(const std::string& path, const ReadOptions& options = {});

struct StateFile {
  Tracker tracker;
  NodeNames names;
  /// How the graph was read: the three columns, `no_weights`, `duplicates` and `bipartite`.
  ReadOptions reading{};
};

/// Reads what write_state() has written. Throws IoError, InputError for a damaged file,
/// MemoryError and Cancelled.
POTTSBP_API StateFile read_state(const std::string& path, const std::stop_token& stop = {});

/// A file that appears whole, on commit(), or not at all: until then an earlier file of that name
/// is untouched, even if the process is killed. It keeps its mode and its owner, for which another
/// user's file is copied over in place of being replaced. A symbolic link is followed; a pipe, a
/// device or standard output is written directly. The extensions .gz, .bz2, .xz and .zst compress.
class POTTSBP_API OutputFile {
 public:
  /// Throws IoError at once if `path` cannot be written or is the same file as one of `inputs`.
  /// After `stop` is triggered, write() and commit() throw Cancelled.
  explicit OutputFile(const std::string& path, std::span<const std::string> inputs = {},
                      std::stop_token stop = {});
  OutputFile(OutputFile&& other) noexcept;
  OutputFile& operator=(OutputFile&& other) noexcept;
  /// Discards what was not committed.
  ~OutputFile();

  [[nodiscard]] const std::string& path() const noexcept;
  /// Throws IoError. A closed pipe raises SIGPIPE first, unless the process ignores that.
  void write(std::string_view bytes);
  /// Ends the writing and gets all data to the disk, so that commit() has only to name the file.
  /// Optional: with several outputs, finish all and then commit all. Throws IoError.
  void finish();
  /// Throws IoError.
  void commit();

 private:
  struct State;
  std::unique_ptr<State> state_;
};

// The writers take O(output) time and leave commit() to the caller. They throw what
// OutputFile::write() throws, and OptionError when their arguments differ in the number of nodes.

/// Writes an edge list (with commas for .csv, else tabs), Matrix Market (.mtx), METIS (.graph,
/// .metis), GraphML (.graphml) or the binary format (.pbp). Returns sentences for people on what
/// the format could not hold or has changed, such as names. Throws OptionError for a format that is
/// only read, and InputError for a name that the format would change.
POTTSBP_API std::vector<std::string> write_graph(OutputFile& file, const Graph& graph,
                                                 const NodeNames& names,
                                                 Format format = Format::automatic);

/// Writes each node's community and confidence, in node order: as CSV for .csv, as GraphML with
/// the edges for .graphml, and otherwise as TSV.
POTTSBP_API void write_labels(OutputFile& file, const Graph& graph, const NodeNames& names,
                              const Result& result);

/// Writes a partition with no confidence, such as a planted one, as CSV for .csv or else as TSV.
POTTSBP_API void write_labels(OutputFile& file, const NodeNames& names,
                              std::span<const CommunityId> labels);

/// Writes a row for each entry of Result::marginals, as CSV for .csv or else as TSV.
POTTSBP_API void write_marginals(OutputFile& file, const NodeNames& names, const Result& result);

/// Writes each node's community at each level of Result::hierarchy, coarsest first, as CSV for .csv
/// or else as TSV.
POTTSBP_API void write_levels(OutputFile& file, const NodeNames& names, const Result& result);

/// These two write a row for each community and for each change, as CSV for .csv or else as TSV.
POTTSBP_API void write_communities(OutputFile& file, const NodeNames& names,
                                   std::span<const Community> communities);
POTTSBP_API void write_changes(OutputFile& file, std::span<const Change> changes);

/// Writes all that a tracker knows, in a binary format with checksums.
POTTSBP_API void write_state(OutputFile& file, const Tracker& tracker, const NodeNames& names,
                             const ReadOptions& reading = {});

/// The summary of a run as a JSON object, with a final newline.
POTTSBP_API std::string summary_json(const Graph& graph, const Options& options,
                                     const Result& result, double read_seconds);

/// These three are for classify(), as write_labels(), write_marginals() and summary_json() are for
/// detect(). Each label is an index into `class_names`, and no_class is left empty.
POTTSBP_API void write_classes(OutputFile& file, const NodeNames& names,
                               const NodeNames& class_names, const Classification& result);
POTTSBP_API void write_class_marginals(OutputFile& file, const NodeNames& names,
                                       const NodeNames& class_names, const Classification& result);
POTTSBP_API std::string classification_json(const Graph& graph, const Options& options,
                                            const Classification& result, double read_seconds);

}  // namespace pottsbp
