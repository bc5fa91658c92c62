#include "io/formats/readers.hpp"
#include "io/table/earlier_columns.hpp"
#include "io/table/edge_layout.hpp"
#include "io/table/list_layout.hpp"
#include "io/table/matrix_layout.hpp"
#include "io/table/plausibility.hpp"
#include "io/text.hpp"

namespace pottsbp::io {
namespace {

// In lower case, from the first line that is no comment.
std::string opening_of(std::string_view text) {
  constexpr std::size_t length = 4096;
  for (std::string_view rest = text; !rest.empty() && !has_content(take_line(rest));) text = rest;
  return lowercase(trim(text.substr(0, length)));
}

bool has_matrix_banner(std::string_view text) {
  text = trim(text.substr(0, 256));
  const std::string start =
      lowercase(text.substr(std::min(text.find_first_not_of("% "), text.size())));
  return text.starts_with('%') && start.starts_with("matrixmarket");
}

bool starts_like_gml(std::string_view opening) {
  for (std::size_t at = 0; (at = opening.find("graph", at)) != std::string_view::npos; ++at) {
    const bool starts_word = at == 0 || is_blank(opening[at - 1]) || opening[at - 1] == '\n';
    if (starts_word && trim(opening.substr(at + 5)).starts_with('[')) return true;
  }
  return false;
}

bool starts_like_pajek(std::string_view opening) {
  std::string_view line = take_line(opening);
  return is_one_of(
      take_word(line),
      {"*vertices", "*network", "*nodes", "*description", "*edges", "*arcs", "*links", "*edgeslist",
       "*arcslist", "*net", "*partition", "*vector", "*permutation", "*cluster", "*hierarchy"});
}

bool starts_like_xml(std::string_view opening) {
  return opening.starts_with("<?xml") || opening.starts_with("<!") ||
         opening.starts_with("<graph") || opening.starts_with("<gexf") ||
         opening.starts_with("<html");
}

bool starts_like_json(std::string_view opening) {
  return (opening.starts_with('{') || opening.starts_with('[')) &&
         contains("\"{[", trim(opening.substr(1)).substr(0, 1));
}

// Each node is a line `# NAME` above its neighbours, which would pass for a comment.
bool looks_like_lgl(std::string_view text) {
  constexpr int enough_nodes = 4;
  if (!text.starts_with("# ")) return false;
  int nodes = 0;
  for (bool below_node = false; !text.empty();) {
    std::string_view line = take_line(text);
    const bool is_node = take_word(line) == "#";
    const bool has_second = !take_word(line).empty();
    if (!take_word(line).empty() || (is_node && !has_second)) return false;
    nodes += below_node && !is_node ? 1 : 0;
    below_node = is_node;
  }
  return nodes >= enough_nodes;
}

std::string_view name_other_format(std::string_view opening) {
  if (opening.starts_with("/*") && contains(opening, "*/")) {
    opening = trim(opening.substr(opening.find("*/") + 2));
  }
  std::string_view line = opening.substr(0, opening.find('\n'));
  const bool has_brace = contains(opening.substr(0, line.size() + 2), "{");
  if (opening.empty()) return "";
  if (opening.starts_with("nodedef>")) return "GDF";
  if (opening.starts_with("version https://git-lfs")) return "a Git LFS pointer";
  const std::string_view word = take_word(line);
  if (has_brace && !contains(line, "{'") && !contains(line, "{}") &&
      is_one_of(word, {"graph", "digraph", "strict", "graph{", "digraph{"})) {
    return "Graphviz DOT";
  }
  const std::string_view after_word = trim(opening.substr(word.size()));
  if (word == "dl" && (after_word.starts_with("n=") || after_word.starts_with("n =")))
    return "UCINET DL";
  return word == "leda.graph" ? "LEDA" : "";
}

// The commonest kind of file, which no other reading would fit.
bool holds_plain_edges(Rows rows) {
  constexpr std::size_t widest = 3;
  if (rows.size() <= widest + 1 || rows[0].width > widest) return false;
  const auto is_like_first = [&](const Row& row) { return row.width == rows[0].width; };
  return std::ranges::all_of(rows, is_like_first) && holds_whole_numbers(rows, 0) &&
         holds_whole_numbers(rows, 1);
}

// Formats without a mark of their own, by which reading gives the most plausible graph.
Format detect_table_format(const Chunk& head, const Reading& reading) {
  const ReadOptions& options = reading.options();
  if (!options.source_column.empty() || !options.target_column.empty() ||
      has_own_tsv_header(head) || reading.is_batch() || has_earlier_places(reading))
    return Format::edge_list;
  if (!options.header && !options.delimiter && !options.bipartite) {
    if (looks_like_metis(head, reading)) return Format::metis;
    if (looks_like_sif(head, reading)) return Format::sif;
  }
  if (!options.weight_column.empty() && !contains(head.text, " {")) return Format::edge_list;
  const Sample sample = sample_table(head, reading);
  if (!sample.rows.empty() && repeats_earlier_header(sample.rows[0], reading))
    return Format::edge_list;
  if (sample.dialect.blank_mark != ':' && holds_plain_edges(sample.rows)) return Format::edge_list;
  if (is_ragged_triangle(sample.rows)) {
    reading.fail(
        "the rows are those of a triangular matrix: fill each up to the full width, with zeros or "
        "empty cells");
  }
  if (const auto matrix = infer_matrix_layout(sample, options); matrix && matrix->clear)
    return Format::adjacency_matrix;
  return infer_list_layout(head, sample, reading).clear ? Format::adjacency_list
                                                        : Format::edge_list;
}

}  // namespace

Format detect_text_format(const Chunk& head, const Reading& reading) {
  if (has_matrix_banner(head.text)) return Format::matrix_market;
  const std::string opening = opening_of(head.text);
  if (opening.empty()) return Format::edge_list;
  if (starts_like_xml(opening))
    return contains(opening, "<gexf") ||
                   (reading.extension() == "gexf" && !contains(opening, "<graphml"))
               ? Format::gexf
               : Format::graphml;
  if (opening.starts_with("{'") || opening.starts_with("[{'"))
    reading.fail("this is a printed Python object, and not JSON: save it with json.dump");
  if (starts_like_json(opening)) return Format::node_link;
  if (looks_like_dimacs(head)) return Format::dimacs;
  if (starts_like_pajek(opening)) return Format::pajek;
  const std::string_view other = looks_like_lgl(head.text) ? "LGL" : name_other_format(opening);
  if (other != "Graphviz DOT" && starts_like_gml(opening)) return Format::gml;
  if (!other.empty()) {
    reading.fail(
        "this looks like {}, which is not read: export an edge list or GraphML "
        "(--format overrides)",
        other);
  }
  // A file of these extensions without its opening is damaged, and no edge list.
  if (reading.extension() == "gml") return Format::gml;
  if (reading.extension() == "graphml") return Format::graphml;
  if (reading.extension() == "gexf") return Format::gexf;
  return detect_table_format(head, reading);
}

}  // namespace pottsbp::io
