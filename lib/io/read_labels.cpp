// Partitions, pins, warm starts and known labels.

#include <algorithm>
#include <limits>
#include <utility>

#include "io/names/names_access.hpp"
#include "io/names/node_matcher.hpp"
#include "io/read.hpp"
#include "io/table/sample.hpp"
#include "io/text.hpp"

namespace pottsbp {
namespace io {
namespace {

// Parts add up, while a member of an archive replaces one that was less likely.
ContentParser label_parser(LabelRows& rows) {
  return [&rows, has_parts = false](Source& content, Reading& reading) mutable {
    if (reading.is_part() && std::exchange(has_parts, true))
      return parse_label_rows(content, reading, rows);
    LabelRows fresh;
    fresh.wanted = rows.wanted;
    fresh.marked_names = rows.marked_names;
    fresh.partial = rows.partial;
    parse_label_rows(content, reading, fresh);
    rows = std::move(fresh);
  };
}

// `rows` say what is wanted.
LabelRows read_label_file(const std::string& path, const ReadOptions& options,
                          LabelRows rows = {}) {
  Reading reading(path, options);
  parse_path(path, reading, label_parser(rows));
  if (rows.row_count() == 0) reading.fail("there are no rows of nodes and labels");
  return rows;
}

std::uint64_t total_of(std::uint64_t own, const Totals& totals) {
  std::vector<std::uint64_t> count{own};
  if (totals) totals(count);
  return count[0];
}

// No rows yet, but with what the graph's names say about reading them.
LabelRows rows_about(const NodeNames& names, const Totals& totals) {
  LabelRows rows;
  rows.marked_names = total_of(count_text_names(names, is_marked_name), totals) > 0;
  return rows;
}

// Empty for a label that is no community number.
std::vector<std::optional<CommunityId>> label_numbers(const NameTable& labels) {
  std::vector<std::optional<CommunityId>> numbers(labels.size());
  for (NodeId label = 0; label < labels.size(); ++label) {
    std::string_view text = labels[label];
    if (text.ends_with(".0")) text.remove_suffix(2);  // pandas, after a missing value.
    const auto number = parse_count(text);
    if (number && *number < std::numeric_limits<std::int32_t>::max()) numbers[label] = *number;
  }
  return numbers;
}

CommunityId community_in(const LabelRows& rows, NodeId row,
                         std::span<const std::optional<CommunityId>> numbers,
                         const Reading& reading) {
  const CommunityId label = rows.labels[row];
  if (const std::optional<CommunityId> number = numbers[label]) return *number;
  reading.fail_at(
      rows.lines[row],
      "the community {} is not a whole number from 0 to 2147483646 (see --label-column)",
      excerpt(rows.label_names[label]));
}

}  // namespace

LabelRows read_label_rows(Source& source, Reading& reading, bool partial) {
  LabelRows rows;
  rows.partial = partial;
  parse_checked(source, reading, label_parser(rows));
  return rows;
}

PinFile read_pin_file(const std::string& path, const NodeNames& names, const ReadOptions& options,
                      const Totals& totals) {
  const LabelRows rows = read_label_file(path, options, rows_about(names, totals));
  const Reading reading(path, options);
  const auto numbers = label_numbers(rows.label_names);
  PinFile file{{}, rows.warnings};
  if (!rows.probability_column.empty()) {
    file.warnings.push_back(rows.probability_column +
                            " is ignored, since pins are certain: pottsbp classify takes labels "
                            "that are unsure");
  }
  std::vector<std::uint64_t> owners(rows.nodes.size());
  for (NodeId row = 0; row < rows.nodes.size(); ++row) {
    reading.check_stop();
    const CommunityId community = community_in(rows, row, numbers, reading);
    const std::optional<NodeId> node = names.find(rows.nodes[row]);
    if (node) file.pins.push_back({*node, community});
    owners[row] = node ? 1 : 0;
  }
  if (totals) totals(owners);
  for (NodeId row = 0; row < owners.size(); ++row) {
    if (owners[row] == 0)
      reading.fail_at(rows.lines[row], "the graph has no node {} (see --node-column)",
                      excerpt(rows.nodes[row]));
  }
  return file;
}

WarmStart read_part_of_warm_start(const std::string& path, const NodeNames& names,
                                  const ReadOptions& options, const Totals& totals) {
  LabelRows rows = rows_about(names, totals);
  if (totals) rows.wanted = &names;
  rows = read_label_file(path, options, std::move(rows));
  const Reading reading(path, options);
  const auto numbers = label_numbers(rows.label_names);
  // One bad cell among numbers must not renumber all communities.
  std::uint64_t numbered_rows = 0;
  for (std::size_t label = 0; label < numbers.size(); ++label) {
    numbered_rows += numbers[label] ? rows.rows_by_label[label] : 0;
  }
  // Each process counts only its own repeated rows once, so they have to agree.
  const bool numbered = total_of(2 * numbered_rows > rows.row_count() ? 1 : 0, totals) > 0;
  WarmStart start;
  start.warnings = rows.warnings;
  for (NodeId label = 0; !numbered && label < rows.label_names.size(); ++label) {
    const std::string_view name = rows.label_names[label];
    if (numbers[label] || !is_digits(name)) continue;
    start.warnings.push_back(fmt::format(
        "the communities are numbered anew, since {} is more than 2147483646", excerpt(name)));
    break;
  }
  for (NodeId row = 0; row < rows.nodes.size(); ++row) {
    reading.check_stop();
    if (const std::optional<NodeId> node = names.find(rows.nodes[row])) {
      start.assignments.push_back(
          {*node, numbered ? community_in(rows, row, numbers, reading) : rows.labels[row]});
    }
  }
  const std::uint64_t known = total_of(start.assignments.size(), totals);
  if (known == 0) {
    reading.fail_at(rows.first_line,
                    "the graph has no node {}, nor any other of this file (see --node-column)",
                    excerpt(rows.first_node));
  }
  start.unknown_nodes = rows.row_count() - known;
  return start;
}

}  // namespace io

LabelFile read_labels(const std::string& path, const ReadOptions& options) {
  io::LabelRows rows = io::read_label_file(path, options);
  return {NamesAccess::from_distinct(rows.nodes.strings()), std::move(rows.labels),
          NamesAccess::from_distinct(rows.label_names.strings()), std::move(rows.warnings)};
}

std::vector<Assignment> read_pins(const std::string& path, const NodeNames& names,
                                  const ReadOptions& options) {
  return io::read_pin_file(path, names, options).pins;
}

KnownFile read_known(const std::string& path, const NodeNames& names, const ReadOptions& options) {
  io::LabelRows rows = io::rows_about(names, {});
  rows.partial = true;
  rows = io::read_label_file(path, options, std::move(rows));
  rows.probabilities.resize(rows.labels.size(), 1);
  io::Reading reading(path, options);
  io::NodeMatcher matcher(names);
  KnownFile file{{}, NamesAccess::from_distinct(rows.label_names.strings()), rows.warnings};
  for (NodeId row = 0; row < rows.nodes.size(); ++row) {
    if (const std::optional<NodeId> node = matcher.find(rows.nodes[row], rows.lines[row]))
      file.labels.push_back({*node, rows.labels[row], rows.probabilities[row]});
  }
  matcher.conclude(reading);
  io::NameTable in_lower_case;
  for (NodeId label = 0; label < rows.label_names.size(); ++label) {
    if (in_lower_case.insert(io::lowercase(rows.label_names[label]))) continue;
    reading.warn("the label {} differs from another only in letter case, and is a class of its own",
                 io::excerpt(rows.label_names[label]));
    break;
  }
  file.warnings.insert(file.warnings.end(), reading.warnings().begin(), reading.warnings().end());
  return file;
}

WarmStart read_warm_start(const std::string& path, const NodeNames& names,
                          const ReadOptions& options) {
  return io::read_part_of_warm_start(path, names, options, {});
}

}  // namespace pottsbp
