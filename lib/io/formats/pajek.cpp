// Pajek's networks and project files, and Infomap's dialect: sections that start with `*Keyword`.

#include <algorithm>
#include <unordered_map>

#include "io/formats/declared_nodes.hpp"
#include "io/formats/edge_store.hpp"
#include "io/formats/entities.hpp"
#include "io/formats/readers.hpp"
#include "io/limits.hpp"
#include "io/text.hpp"
#include "io/weights.hpp"

namespace pottsbp::io {
namespace {

class PajekReader {
 public:
  PajekReader(TextReader& text, Reading& reading)
      : lines_(text), reading_(reading), store_(reading) {}

  GraphFile read() {
    for (std::string_view line; lines_.next_content(line);) {
      line = trim(line);
      if (line.starts_with('*')) {
        end_section();
        start_section(line);
      } else {
        read_line(line);
      }
    }
    end_section();
    if (!has_edge_section_ && vertex_lines_ < node_count_) {
      reading_.fail_at(vertices_line_, "{} vertices are declared, but the file ends after {}",
                       node_count_, vertex_lines_);
    }
    check_unmentioned_nodes(node_count_, 2 * store_.size() + vertex_lines_, reading_,
                            vertices_line_);
    return store_.build(names(), Format::pajek);
  }

 private:
  enum class Section : std::uint8_t { none, vertices, pairs, lists, matrix, other };

  void start_section(std::string_view line) {
    std::string keyword = lowercase(take_word(line));
    if (keyword == "*net") keyword = "*network";
    section_line_ = lines_.number();
    section_entries_ = 0;
    declared_entries_ = 0;
    if (keyword == "*network" || keyword == "*description") {
      if (keyword == "*network" && vertices_line_ != 0) fail_second_network();
      section_ = keyword == "*network" ? Section::none : Section::other;
      in_attachment_ = false;
    } else if (keyword == "*vertices" || keyword == "*nodes") {
      if (!in_attachment_) start_vertices(line);
    } else if (is_one_of(keyword, {"*edges", "*arcs", "*links"})) {
      start_edges(Section::pairs);
      declared_entries_ = parse_count(trim(line)).value_or(0);
    } else if (keyword == "*edgeslist" || keyword == "*arcslist") {
      start_edges(Section::lists);
    } else if (keyword == "*matrix") {
      start_edges(Section::matrix);
      declared_entries_ = std::uint64_t{matrix_rows()} * (node_count_ - first_mode_);
    } else if (is_one_of(keyword,
                         {"*partition", "*vector", "*permutation", "*cluster", "*hierarchy"})) {
      section_ = Section::other;
      in_attachment_ = true;
      reading_.note("Pajek's {} not used", keyword);
    } else {
      reading_.fail_at(section_line_, "the section {} is not read", excerpt(keyword));
    }
  }

  [[noreturn]] void fail_second_network() const {
    reading_.fail_at(section_line_, "a second network starts here: save each in a file of its own");
  }

  void start_vertices(std::string_view line) {
    if (vertices_line_ != 0 || has_edge_section_) fail_second_network();
    section_ = Section::vertices;
    vertices_line_ = section_line_;
    if (!has_content(line)) return;
    counted_ = true;
    node_count_ = read_node_count(take_word(line), reading_, section_line_);
    first_mode_ = static_cast<NodeId>(parse_count(take_word(line)).value_or(0));
    if (first_mode_ >= node_count_) first_mode_ = 0;
  }

  void start_edges(Section section) {
    section_ = section;
    has_edge_section_ = true;
    in_attachment_ = false;
  }

  void end_section() const {
    if (section_entries_ < declared_entries_) {
      reading_.fail_at(section_line_, "{} entries are declared, but the section has {}",
                       declared_entries_, section_entries_);
    }
  }

  void read_line(std::string_view line) {
    if (section_ == Section::none) reading_.fail_at(lines_.number(), "expected *Vertices");
    if (section_ == Section::vertices) read_vertex(line);
    if (section_ == Section::pairs) read_pair(without_relation(line));
    if (section_ == Section::lists) read_list(without_relation(line));
    if (section_ == Section::matrix) read_matrix_cells(line);
  }

  // In a network of several relations a line may start with `3:`.
  static std::string_view without_relation(std::string_view line) {
    const std::size_t end = line.find_first_not_of("0123456789");
    return end != std::string_view::npos && line[end] == ':' ? line.substr(end + 1) : line;
  }

  NodeId node_of(std::string_view word) {
    const NodeId node = read_node_number(word, counted_ ? node_count_ : NodeId{max_nodes}, reading_,
                                         lines_.number());
    node_count_ = std::max(node_count_, node + 1);
    return node;
  }

  void read_vertex(std::string_view line) {
    const NodeId node = node_of(take_word(line));
    ++vertex_lines_;
    line = trim(line);
    std::string_view label;
    if (line.starts_with('"')) {
      // A quote within the label is not followed by a blank.
      std::size_t close = line.find('"', 1);
      while (close < line.size() - 1 && !is_blank(line[close + 1]))
        close = line.find('"', close + 1);
      if (close == std::string_view::npos) close = line.find('"', 1);
      if (close == std::string_view::npos)
        reading_.fail_at(lines_.number(), "a quote is never closed");
      label = line.substr(1, close - 1);
    } else {
      label = take_word(line);
    }
    if (!label.empty() && !labels_.emplace(node, decode_entities(label)).second) {
      reading_.fail_at(lines_.number(), "a second vertex has the number {}", node + 1);
    }
  }

  void read_pair(std::string_view line) {
    const Edge edge{node_of(take_word(line)), node_of(take_word(line))};
    ++section_entries_;
    const bool bare = !has_content(line) || reading_.options().no_weights;
    const std::string_view third = take_word(line);
    // Drawing parameters come as `c Blue`, and times as `[1-3]`.
    const bool no_weight = bare || third.starts_with('[') ||
                           (is_letter(third.front()) && !parse_real(third) && has_content(line));
    if (no_weight) return store_.add(edge);
    store_.add(edge, read_weight(third, reading_, lines_.number()));
  }

  void read_list(std::string_view line) {
    const NodeId source = node_of(take_word(line));
    while (has_content(line)) {
      std::string_view word = take_word(line);
      if (word.starts_with('-')) word.remove_prefix(1);  // The sign gives the direction.
      store_.add({source, node_of(word)});
    }
  }

  // A network of two modes has a row for each node of the first, and a column for the others.
  [[nodiscard]] NodeId matrix_rows() const { return first_mode_ > 0 ? first_mode_ : node_count_; }

  void read_matrix_cells(std::string_view line) {
    const std::uint64_t columns = node_count_ - first_mode_;
    for (std::string_view word; !(word = take_word(line)).empty(); ++section_entries_) {
      if (section_entries_ == declared_entries_) {
        reading_.fail_at(lines_.number(), "the matrix has more than {} entries", declared_entries_);
      }
      const double weight = read_weight(word, reading_, lines_.number());
      if (weight == 0) continue;
      store_.add({static_cast<NodeId>(section_entries_ / columns),
                  static_cast<NodeId>(section_entries_ % columns + first_mode_)},
                 reading_.options().no_weights ? std::nullopt : std::optional(weight));
    }
  }

  NodeNames names() {
    const auto label = [&](NodeId node) {
      const auto found = labels_.find(node);
      return found == labels_.end() ? std::to_string(node + 1) : found->second;
    };
    const auto labelled =
        labels_.empty() ? std::nullopt : names_if_distinct(node_count_, label, reading_);
    return labelled.value_or(NodeNames::numbered(node_count_, 1));
  }

  LineReader lines_;
  Reading& reading_;
  EdgeStore store_;
  std::unordered_map<NodeId, std::string> labels_;
  NodeId node_count_ = 0;
  NodeId first_mode_ = 0;
  bool counted_ = false;
  bool has_edge_section_ = false;
  bool in_attachment_ = false;  // A partition or a vector, which has its own *Vertices.
  std::uint64_t vertices_line_ = 0;
  std::uint64_t vertex_lines_ = 0;
  Section section_ = Section::none;
  std::uint64_t section_line_ = 0;
  std::uint64_t section_entries_ = 0;
  std::uint64_t declared_entries_ = 0;
};

}  // namespace

GraphFile read_pajek(TextReader& text, Reading& reading) {
  return PajekReader(text, reading).read();
}

}  // namespace pottsbp::io
