#include <algorithm>
#include <array>
#include <exception>
#include <utility>

#include "io/names/names_access.hpp"
#include "io/text.hpp"
#include "mpi/deal.hpp"
#include "mpi/files/edge_file.hpp"
#include "mpi/files/read.hpp"

namespace pottsbp::mpi {
namespace {

NodeNames names_of_ids(const std::vector<GlobalId>& ids, const Origin& origin) {
  if (!origin.signed_ids) return NamesAccess::from_ascending(ids);
  io::PackedStrings names;
  for (const GlobalId id : ids) names.push_back(origin.name_of(id));
  return NamesAccess::from_distinct(std::move(names));
}

class TextShareReader {
 public:
  TextShareReader(Communicator& comm, const std::vector<InputFile>& files, io::Reading& reading)
      : comm_(comm),
        files_(files),
        reading_(reading),
        options_(reading.options()),
        // A small part may have too few rows to tell its columns by.
        shape_(*std::ranges::max_element(files, {}, &InputFile::size), reading) {}

  FileShare read() {
    Hand hand = read_and_deal();
    ReadReport report{Format::edge_list, hand.records, hand.self_loops, 0, {}};
    GraphShare graph =
        build_share(comm_, std::move(hand), {options_.duplicates, options_.stop}, origin_);
    check_sizes(report.edge_records, graph.node_count);
    report.duplicates_merged = report.edge_records - report.self_loops_dropped - graph.edge_count;
    report.notes = reading_.notes();
    report.warnings = reading_.warnings();
    NodeNames names = names_of_ids(graph.ids, origin_);
    return {std::move(graph), std::move(names), std::move(report)};
  }

 private:
  std::uint64_t read_range(const FileRange& range, std::uint64_t lines_before, ReadEdges& found) {
    return EdgeFile(files_[range.file], shape_, options_).read(range.bytes, lines_before, found);
  }

  // A rank that starts within a file learns its line numbers only from the ranks before it, and
  // so meets its error a second time.
  void read_ranges(ReadEdges& found) {
    struct LastRange {
      std::size_t file = 0;
      std::uint64_t lines = 0;
    };
    const std::vector<FileRange> ranges = ranges_of_rank(files_, comm_.rank(), comm_.size());
    LastRange last;
    std::exception_ptr error;
    try {
      for (const FileRange& range : ranges) {
        last = {range.file};
        last.lines = read_range(range, 0, found);
      }
    } catch (const InputError&) {
      error = std::current_exception();
    }
    const std::vector<LastRange> all = comm_.gather(last);
    if (!error) return;
    std::uint64_t lines_before = 0;
    for (const LastRange& earlier : std::span(all).first(comm_.rank())) {
      lines_before += earlier.file == last.file ? earlier.lines : 0;
    }
    if (ReadEdges again; lines_before > 0) read_range(ranges.front(), lines_before, again);
    std::rethrow_exception(error);
  }

  Hand read_and_deal() {
    ReadEdges found;
    read_ranges(found);
    std::array<std::uint64_t, 5> totals{found.edges.size(), found.missing_weights, found.comments,
                                        found.negative_ids, found.huge_ids};
    comm_.sum(totals);
    const auto [records, missing_weights, comments, negative, huge] = totals;
    if (records == 0) reading_.fail("there are no edges or nodes in it");
    if (negative > 0 && huge > 0)
      reading_.fail("there are both negative ids and ids of 2^63 or more");
    origin_.signed_ids = negative > 0;
    if (comments > 0)
      reading_.note("{} among the rows skipped", io::counted(comments, "comment line"));
    std::span<const GlobalEdge> edges = found.edges.items();
    std::span<const double> weights = found.weights.items();
    if (missing_weights == records) {
      weights = {};
    } else if (missing_weights > 0) {
      reading_.note("weight 1 for {} without a weight", io::counted(missing_weights, "edge"));
    }
    drop_size_pair(edges, records);
    return deal_edges(comm_, edges, weights, options_.stop);
  }

  // The whole-graph test of the edge-list reader for a first row `NODES EDGES`.
  void drop_size_pair(std::span<const GlobalEdge>& edges, std::uint64_t records) {
    const io::EdgeLayout& layout = shape_.layout;
    if (files_.size() > 1 || !layout.table.header.fields.empty() || options_.header ||
        layout.weight || layout.sizes || records <= 8) {
      return;
    }
    const std::vector<std::size_t> counts = comm_.gather(edges.size());
    const auto holder = static_cast<std::size_t>(
        std::ranges::find_if(counts, [](std::size_t count) { return count > 0; }) - counts.begin());
    const GlobalEdge sizes = comm_.gather(edges.empty() ? GlobalEdge{} : edges.front())[holder];
    if (sizes.target != records - 1) return;
    const std::span<const GlobalEdge> rest = edges.subspan(comm_.rank() == holder ? 1 : 0);
    GlobalId largest = 0;
    for (const GlobalEdge& edge : rest) largest = std::max({largest, edge.source, edge.target});
    largest = std::ranges::max(comm_.gather(largest));
    if (sizes.source - largest > 1 || std::max(sizes.source, sizes.target) <= largest) return;
    edges = rest;
    reading_.note("line {} counts the nodes and edges (--no-header makes it an edge)",
                  layout.table.first_line);
  }

  void check_sizes(std::uint64_t records, std::uint64_t nodes) {
    if (!shape_.layout.sizes) return;
    const io::Row& sizes = *shape_.layout.sizes;
    const std::uint64_t count = io::parse_count(sizes.fields.back()).value_or(0);
    if (count != records && (sizes.fields.size() > 1 || count != nodes)) {
      io::Reading(shape_.path, options_)
          .fail_at(sizes.line, "this row is unlike the others, and does not count the {} edges",
                   records);
    }
    reading_.note("line {} gives the size of the graph", sizes.line);
  }

  Communicator& comm_;
  const std::vector<InputFile>& files_;
  io::Reading& reading_;
  const ReadOptions& options_;
  EdgeListShape shape_;
  Origin origin_{reading_.name() + ": "};
};

}  // namespace

FileShare read_text_share(Communicator& comm, const std::vector<InputFile>& files,
                          io::Reading& reading) {
  return TextShareReader(comm, files, reading).read();
}

}  // namespace pottsbp::mpi
