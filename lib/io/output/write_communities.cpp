#include <fmt/ranges.h>

#include <algorithm>

#include "io/output/rows.hpp"
#include "io/table/rows.hpp"
#include "io/text.hpp"

namespace pottsbp {
namespace {

// A spreadsheet would make a number or a date of it, as of 007 or MARCH1, or round it.
bool changes_in_a_spreadsheet(std::string_view name) {
  constexpr std::size_t exact_digits = 15;
  return std::ranges::any_of(name, io::is_digit) &&
         (!io::parse_plain_number(name) || name.size() > exact_digits);
}

std::string list_of_names(const NodeNames& names, std::span<const NodeId> nodes) {
  std::string list;
  for (const NodeId node : nodes) {
    if (node >= names.size())
      throw OptionError(
          fmt::format("there are {} names, but a community has node {}", names.size(), node));
    if (!list.empty()) list += "; ";
    io::append_name(list, names, node, io::Quoting::list);
  }
  if (nodes.size() == 1 && changes_in_a_spreadsheet(list)) list += ';';
  return list;
}

void write_header(OutputFile& file, std::string titles) {
  std::ranges::replace(titles, ' ', io::delimiter_for(file));
  file.write(titles + '\n');
}

// Its names are guarded already.
void append_list(std::string& text, const std::string& list) {
  if (list.find_first_of(",;\"\t\r\n") == std::string::npos) {
    text += list;
  } else {
    io::append_quoted(text, list);
  }
  text += '\n';
}

}  // namespace

void write_communities(OutputFile& file, const NodeNames& names,
                       std::span<const Community> communities) {
  const char delimiter = io::delimiter_for(file);
  write_header(file,
               "community size inner_weight cut_weight density conductance mean_confidence parent "
               "central_members");
  io::write_by_node(
      file, static_cast<NodeId>(communities.size()), {}, [&](std::string& text, NodeId row) {
        const Community& community = communities[row];
        text += fmt::format(
            "{1}{0}{2}{0}{3:.15g}{0}{4:.15g}{0}{5:.6g}{0}{6:.6g}{0}{7:.6g}{0}{8}{0}", delimiter,
            community.number, community.size, community.inner_weight, community.cut_weight,
            community.density, community.conductance, community.mean_confidence,
            community.parent ? std::to_string(*community.parent) : "");
        append_list(text, list_of_names(names, community.central_members));
      });
}

void write_changes(OutputFile& file, std::span<const Change> changes) {
  const char delimiter = io::delimiter_for(file);
  write_header(file, "level community change size joined left others");
  io::write_by_node(file, static_cast<NodeId>(changes.size()), {},
                    [&](std::string& text, NodeId row) {
                      const Change& change = changes[row];
                      text += fmt::format("{1}{0}{2}{0}{3}{0}{4}{0}{5}{0}{6}{0}", delimiter,
                                          change.level, change.community, to_string(change.kind),
                                          change.size, change.joined, change.left);
                      append_list(text, fmt::format("{}", fmt::join(change.others, "; ")));
                    });
}

}  // namespace pottsbp
