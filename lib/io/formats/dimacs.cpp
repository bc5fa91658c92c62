// The formats of the DIMACS and PACE challenges: `c` comments, `p KIND NODES EDGES`, and the edges.

#include "io/formats/edge_store.hpp"
#include "io/formats/readers.hpp"
#include "io/text.hpp"
#include "io/weights.hpp"

namespace pottsbp::io {
namespace {

bool is_dimacs_comment(std::string_view line) {
  return !has_content(line) || take_word(line) == "c";
}

bool is_problem_line(std::string_view line) {
  return take_word(line) == "p" &&
         is_one_of(take_word(line),
                   {"sp", "edge", "edges", "col", "clq", "max", "min", "tw", "td", "ds", "cep"}) &&
         is_digits(take_word(line)) && is_digits(take_word(line));
}

bool next_dimacs_line(LineReader& lines, std::string_view& line) {
  while (lines.next(line)) {
    if (!is_dimacs_comment(line)) return true;
  }
  return false;
}

void read_dimacs_edge(std::string_view line, NodeId nodes, std::uint64_t number, Reading& reading,
                      EdgeStore& store) {
  std::string_view word = take_word(line);
  if (word == "n") return reading.note("node lines not used");
  if (word == "a" || word == "e") word = take_word(line);
  const NodeId source = read_node_number(word, nodes, reading, number);
  const NodeId target = read_node_number(take_word(line), nodes, reading, number);
  if (!has_content(line) || reading.options().no_weights) return store.add({source, target});
  store.add({source, target}, read_weight(take_word(line), reading, number));
  if (has_content(line))
    reading.fail_at(number, "an edge has several values (--no-weights ignores them)");
}

}  // namespace

bool looks_like_dimacs(const Chunk& head) {
  std::string_view line;
  for (std::string_view text = head.text; !text.empty() && is_dimacs_comment(line);)
    line = take_line(text);
  return is_problem_line(line);
}

GraphFile read_dimacs(TextReader& text, Reading& reading) {
  LineReader lines(text);
  std::string_view line;
  if (!next_dimacs_line(lines, line) || !is_problem_line(line))
    reading.fail_at(lines.number(),
                    "expected DIMACS's p sp or p edge, with the numbers of nodes and edges");
  const std::uint64_t problem_line = lines.number();
  take_word(line);
  if (take_word(line) == "sp" && !reading.options().no_weights)
    reading.note("lengths are the weights, so a long edge binds most (--no-weights ignores them)");
  const NodeId nodes = read_node_count(take_word(line), reading, problem_line);
  const std::uint64_t edges = read_edge_count(take_word(line), reading, problem_line);
  EdgeStore store(reading);
  while (next_dimacs_line(lines, line))
    read_dimacs_edge(line, nodes, lines.number(), reading, store);
  // Published files disagree on whether an edge counts once for each direction.
  if (store.size() != edges && store.size() != 2 * edges) {
    if (2 * store.size() != edges)
      reading.fail_at(problem_line, "{} edges are declared, but there are {}", edges, store.size());
    reading.warn("line {} declares {} edges, but there are half as many: the file may be cut",
                 problem_line, edges);
  }
  check_unmentioned_nodes(nodes, 2 * store.size(), reading, problem_line);
  return store.build(NodeNames::numbered(nodes, 1), Format::dimacs);
}

}  // namespace pottsbp::io
