// Gephi's GEXF. Nested nodes are flattened; times, drawings and node attributes are passed over.

#include <map>
#include <utility>
#include <vector>

#include "io/formats/attribute_weights.hpp"
#include "io/formats/declared_nodes.hpp"
#include "io/formats/readers.hpp"
#include "io/formats/xml.hpp"
#include "io/text.hpp"

namespace pottsbp::io {
namespace {

class GexfReader final : XmlReader {
 public:
  explicit GexfReader(Reading& reading)
      : XmlReader(reading), nodes_(reading), store_(reading), weights_(store_, reading) {}

  GraphFile read(TextReader& text) {
    parse(text);
    nodes_.note_missing_declarations();
    weights_.finish();
    return store_.build(nodes_.names_from_labels(), Format::gexf);
  }

 private:
  enum class Element : std::uint8_t { edge_attributes, attribute, default_value, edge, other };

  // An attribute that edges may have.
  struct Column {
    std::string title;
    std::string default_value{};
  };

  void start(std::string_view name, XmlAttributes attributes) override {
    if (open_.empty() && name != "gexf")
      fail("this XML is not GEXF: it starts with the element " + excerpt(name));
    open_.push_back(read_element(open_.empty() ? Element::other : open_.back(), name, attributes));
  }

  Element read_element(Element parent, std::string_view name, XmlAttributes attributes) {
    if (name == "graph" && std::exchange(has_graph_, true))
      fail("a second graph: save each in a file of its own");
    if (name == "attributes" && attributes["class"] == "edge") return Element::edge_attributes;
    if (name == "attribute" && parent == Element::edge_attributes)
      return declare_column(attributes);
    if (name == "default" && parent == Element::attribute) return Element::default_value;
    if (name == "node")
      nodes_.set_label(nodes_.declare(attributes["id"], line()), attributes["label"]);
    if (name == "edge") return start_edge(attributes);
    if (name == "attvalue" && edge_) read_value(attributes);
    return Element::other;
  }

  Element declare_column(XmlAttributes attributes) {
    constexpr std::size_t most_columns = 64;  // Each edge is offered the default of each.
    // Gephi keeps the edges' own weight under this id when it changes over time.
    const std::string_view title = attributes["title"].empty() || attributes["id"] == "weight"
                                       ? attributes["id"]
                                       : attributes["title"];
    if (rate_weight_name(title, reading_.options()) == WeightName::no) return Element::other;
    if (columns_.size() == most_columns)
      fail(fmt::format("more than the limit of {} attributes could be the weight", most_columns));
    last_column_ = &(columns_[std::string(attributes["id"])] = {std::string(title)});
    return Element::attribute;
  }

  Element start_edge(XmlAttributes attributes) {
    if (edge_) fail("an edge within an edge");
    if (attributes["source"].empty() || attributes["target"].empty())
      fail("the edge lacks a source or a target");
    edge_ = {nodes_.refer(attributes["source"], line()),
             nodes_.refer(attributes["target"], line())};
    values_.clear();
    for (const auto& [id, column] : columns_) {
      if (!trim(column.default_value).empty())
        weights_.offer(column.title, trim(column.default_value), line());
    }
    if (!attributes["weight"].empty()) weights_.offer("weight", trim(attributes["weight"]), line());
    return Element::edge;
  }

  void read_value(XmlAttributes attributes) {
    const auto column =
        columns_.find(attributes["for"].empty() ? attributes["id"] : attributes["for"]);
    if (column == columns_.end() || attributes["value"].empty()) return;
    if (std::ranges::count(values_, &column->second) > 0) {
      reading_.warn(
          "the attribute {} changes over time, and its last values count (--no-weights ignores it)",
          excerpt(column->second.title));
    } else {
      values_.push_back(&column->second);
    }
    weights_.offer(column->second.title, trim(attributes["value"]), line());
  }

  void add_text(std::string_view text) override {
    if (!open_.empty() && open_.back() == Element::default_value)
      append_value(last_column_->default_value, text);
  }

  void end() override {
    if (open_.back() == Element::edge && edge_)
      weights_.add_edge(*std::exchange(edge_, std::nullopt));
    open_.pop_back();
  }

  DeclaredNodes nodes_;
  EdgeStore store_;
  AttributeWeights weights_;
  std::vector<Element> open_;
  std::map<std::string, Column, std::less<>> columns_;  // Those that could be the weight, by id.
  Column* last_column_ = nullptr;
  std::optional<Edge> edge_;
  std::vector<const Column*> values_;  // That the open edge has had.
  bool has_graph_ = false;
};

}  // namespace

GraphFile read_gexf(TextReader& text, Reading& reading) { return GexfReader(reading).read(text); }

}  // namespace pottsbp::io
