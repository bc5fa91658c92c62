// GraphML. Nested graphs are flattened; ports and drawings are passed over.

#include <limits>
#include <set>
#include <utility>

#include "io/formats/declared_nodes.hpp"
#include "io/formats/edge_store.hpp"
#include "io/formats/readers.hpp"
#include "io/formats/xml.hpp"
#include "io/text.hpp"
#include "io/weights.hpp"

namespace pottsbp::io {
namespace {

// yEd keeps a node's name in <node><data><y:ShapeNode><y:NodeLabel>.
constexpr std::size_t drawn_label_depth = 3;

class GraphmlReader final : XmlReader {
 public:
  explicit GraphmlReader(Reading& reading) : XmlReader(reading), nodes_(reading), store_(reading) {}

  GraphFile read(TextReader& text) {
    parse(text);
    nodes_.note_missing_declarations();
    return store_.build(names(), Format::graphml);
  }

  bool read_labels(TextReader& text, LabelRows& rows) {
    wants_groups_ = true;
    parse(text);
    if (group_keys_.empty()) {
      reading_.fail("no attribute of the nodes is known to hold groups: --label-column names one");
    }
    const NodeNames all = names();
    std::vector<bool> has_group(all.size());
    for (const auto& [node, group, line] : groups_) {
      rows.add(all[node], group, line, reading_);
      has_group[node] = true;
    }
    for (NodeId node = 0; !default_group_.empty() && node < all.size(); ++node) {
      if (!has_group[node]) rows.add(all[node], default_group_, line(), reading_);
    }
    return group_rank_ > rank_label_name("label");
  }

 private:
  struct Membership {
    NodeId node;
    std::string group;
    std::uint64_t line;
  };

  enum class Element : std::uint8_t {
    root,
    weight_key,
    group_key,
    graph,
    node,
    edge,
    // Those whose text is kept.
    weight_default,
    group_default,
    weight,
    label,
    group,
    drawn_label,
    other
  };
  struct Open {
    Element element = Element::other;
    Edge ends{};  // Of an edge; a node's id is the source.
    std::optional<double> weight{};
  };

  void start(std::string_view name, XmlAttributes attributes) override {
    if (open_.empty() && name != "graphml") {
      fail("this XML is not GraphML: it starts with the element " + excerpt(name));
    }
    open_.push_back(open_.empty() ? Open{Element::root}
                                  : child(open_.back().element, name, attributes));
  }

  Open child(Element parent, std::string_view name, XmlAttributes attributes) {
    if (parent == Element::root && name == "key") return {read_key(attributes)};
    if (parent == Element::weight_key && name == "default") return capture(Element::weight_default);
    if (parent == Element::group_key && name == "default") return capture(Element::group_default);
    if (parent == Element::root && name == "graph" && std::exchange(has_graph_, true)) {
      fail("a second graph: save each in a file of its own");
    }
    if (parent != Element::other && name == "graph") return {Element::graph};
    if (parent == Element::graph) return read_graph_child(name, attributes);
    if (name == "NodeLabel" && label_key_.empty() && open_.size() >= drawn_label_depth &&
        open_[open_.size() - drawn_label_depth].element == Element::node) {
      return capture(Element::drawn_label);
    }
    if (name != "data") return {};
    const std::string_view key = attributes["key"];
    if (parent == Element::edge && is_weight_key(key)) return capture(Element::weight);
    if (parent != Element::node || key.empty()) return {};
    if (group_keys_.contains(key)) return capture(Element::group);
    return key == label_key_ ? capture(Element::label) : Open{};
  }

  Open read_graph_child(std::string_view name, XmlAttributes attributes) {
    if (name == "node") return {Element::node, {nodes_.declare(attributes["id"], line()), 0}};
    if (name == "hyperedge") fail("hyperedges are not read");
    if (name != "edge" || wants_groups_) return {};
    const std::string_view source = attributes["source"];
    const std::string_view target = attributes["target"];
    if (source.empty() || target.empty()) fail("the edge lacks a source or a target");
    const std::uint64_t here = line();
    return {
        Element::edge, {nodes_.refer(source, here), nodes_.refer(target, here)}, default_weight_};
  }

  Element read_key(XmlAttributes attributes) {
    const std::string_view id = attributes["id"];
    const std::string_view domain = attributes["for"];
    std::string_view name = attributes["attr.name"];
    if (name.empty()) name = id;
    if (is_one_of(domain, {"node", "all", ""})) read_node_key(id, name);
    if (group_keys_.contains(id)) return Element::group_key;
    if (!is_one_of(domain, {"edge", "all", ""})) return Element::other;
    has_edge_keys_ = true;
    const WeightName rating = rate_weight_name(name, reading_.options());
    const bool textual = is_one_of(attributes["attr.type"], {"string", "boolean"});
    if (rating == WeightName::no || (textual && rating != WeightName::certain))
      return Element::other;
    // networkx declares one key for each type that an attribute's values have.
    const std::pair rank(rating, is_exact_weight_name(name, reading_.options()));
    if (rank < weight_rank_ || (rank == weight_rank_ && name != weight_name_))
      return Element::other;
    if (rank > weight_rank_) {
      weight_keys_.clear();
      default_weight_.reset();
    }
    weight_rank_ = rank;
    weight_name_ = name;
    weight_keys_.emplace(id);
    return Element::weight_key;
  }

  void read_node_key(std::string_view id, std::string_view name) {
    if (name == "name" || (name == "label" && label_key_.empty())) label_key_ = id;
    if (!wants_groups_) return;
    // Our own results need no --label-column, which may be meant for another file.
    const std::string& wanted = reading_.options().label_column;
    const std::size_t rank = wanted.empty() || id == "community" ? rank_label_name(name) : 0;
    const bool chosen = !wanted.empty() && lowercase(name) == lowercase(wanted);
    // networkx declares one key for each type that an attribute's values have.
    const bool same = !group_keys_.empty() && name == group_name_;
    if (!same && !chosen && rank <= group_rank_) return;
    if (!same) {
      group_keys_.clear();
      default_group_.clear();
    }
    group_keys_.emplace(id);
    group_name_ = name;
    group_rank_ = chosen ? std::numeric_limits<std::size_t>::max() : std::max(rank, group_rank_);
  }

  bool is_weight_key(std::string_view key) {
    // Some tools declare no keys.
    if (!has_edge_keys_ && rate_weight_name(key, reading_.options()) == WeightName::certain) {
      weight_name_ = key;
      return true;
    }
    return weight_keys_.contains(key);
  }

  Open capture(Element element) {
    text_.clear();
    return {element};
  }

  void add_text(std::string_view text) override {
    const Element element = open_.empty() ? Element::other : open_.back().element;
    if (element >= Element::weight_default && element < Element::other) append_value(text_, text);
  }

  void end() override {
    const Open closed = open_.back();
    open_.pop_back();
    if (closed.element == Element::label) nodes_.set_label(open_.back().ends.source, trim(text_));
    if (closed.element == Element::group && !trim(text_).empty())
      groups_.push_back({open_.back().ends.source, std::string(trim(text_)), line()});
    if (closed.element == Element::group_default) default_group_ = trim(text_);
    if (closed.element == Element::drawn_label) {
      nodes_.set_label(open_[open_.size() - drawn_label_depth].ends.source, trim(text_));
    }
    if (closed.element == Element::weight && !trim(text_).empty())
      open_.back().weight = captured_weight();
    if (closed.element == Element::weight_default && !trim(text_).empty())
      default_weight_ = captured_weight();
    if (closed.element != Element::edge) return;
    if (closed.weight && !std::exchange(noted_weights_, true)) {
      reading_.note("weights from the attribute {}", excerpt(weight_name_));
    }
    store_.add(closed.ends, closed.weight);
  }

  [[nodiscard]] double captured_weight() const {
    return read_weight(trim(text_), reading_.options().decimal.value_or('.'), reading_, line());
  }

  // igraph and yEd number the nodes n0, n1, ... and keep their names apart.
  NodeNames names() {
    for (NodeId node = 0; node < nodes_.ids().size(); ++node) {
      if (nodes_.ids()[node] != "n" + std::to_string(node)) return nodes_.names_from_ids();
    }
    return nodes_.names_from_labels();
  }

  DeclaredNodes nodes_;
  EdgeStore store_;
  std::vector<Open> open_;
  std::string text_;
  std::string label_key_;
  std::set<std::string, std::less<>> weight_keys_;
  std::string weight_name_;
  std::pair<WeightName, bool> weight_rank_{WeightName::no, false};
  std::optional<double> default_weight_;
  std::set<std::string, std::less<>> group_keys_;
  std::string group_name_;
  std::string default_group_;
  std::size_t group_rank_ = 0;
  std::vector<Membership> groups_;
  bool wants_groups_ = false;
  bool has_graph_ = false;
  bool has_edge_keys_ = false;
  bool noted_weights_ = false;
};

}  // namespace

GraphFile read_graphml(TextReader& text, Reading& reading) {
  return GraphmlReader(reading).read(text);
}

bool read_graphml_labels(TextReader& text, Reading& reading, LabelRows& rows) {
  return GraphmlReader(reading).read_labels(text, rows);
}

}  // namespace pottsbp::io
