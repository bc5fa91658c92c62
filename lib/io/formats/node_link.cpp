// JSON with a list of nodes and a list of links, as networkx, D3, Cytoscape.js and vis.js have it.

#include <array>
#include <istream>
#include <map>
#include <nlohmann/json.hpp>
#include <streambuf>
#include <vector>

#include "io/formats/attribute_weights.hpp"
#include "io/formats/declared_nodes.hpp"
#include "io/formats/readers.hpp"
#include "io/limits.hpp"
#include "io/text.hpp"

namespace pottsbp::io {
namespace {

using Json = nlohmann::json;

// Two pairs. Of a pair that is not whole, the one key is an ordinary attribute.
constexpr std::array<std::string_view, 4> end_keys{"source", "target", "from", "to"};

// Hands the text to the parser, and knows the line that it has reached.
class JsonText final : public std::streambuf {
 public:
  JsonText(TextReader& text, const Reading& reading) : text_(text), reading_(reading) {}

  std::uint64_t line() {
    line_ += static_cast<std::uint64_t>(std::count(counted_, gptr(), '\n'));
    counted_ = gptr();
    return line_;
  }
  void note_progress() { bytes_without_value_ = 0; }

 private:
  int_type underflow() override {
    bytes_without_value_ += chunk_.text.size();
    if (bytes_without_value_ > max_line_bytes)
      reading_.fail_at(line(), "a JSON value is past the limit on length");
    line();
    const bool more = text_.next(chunk_);
    if (more) quote_special_numbers();
    counted_ = chunk_.text.data();
    setg(counted_, counted_, counted_ + (more ? chunk_.text.size() : 0));
    return more ? traits_type::to_int_type(*counted_) : traits_type::eof();
  }

  // Python writes NaN and Infinity, which JSON lacks. No chunk ends within them.
  void quote_special_numbers() {
    std::string quoted;
    for (std::string_view rest = chunk_.text; !rest.empty();) {
      std::size_t length = 1;
      for (const std::string_view word : {"NaN", "Infinity", "-Infinity"}) {
        if (!in_string_ && rest.starts_with(word)) length = word.size();
      }
      if (length > 1) {
        quoted.append(1, '"').append(rest.substr(0, length)).append(1, '"');
      } else {
        quoted += rest[0];
        in_string_ ^= rest[0] == '"' && !escaped_;
        escaped_ = rest[0] == '\\' && !escaped_;
      }
      rest.remove_prefix(length);
    }
    chunk_.text = std::move(quoted);
  }

  TextReader& text_;
  const Reading& reading_;
  Chunk chunk_;
  char* counted_ = nullptr;
  std::uint64_t line_ = 1;
  std::size_t bytes_without_value_ = 0;
  bool in_string_ = false;
  bool escaped_ = false;
};

class NodeLinkReader final : public Json::json_sax_t {
 public:
  NodeLinkReader(TextReader& text, Reading& reading)
      : text_(text, reading),
        reading_(reading),
        nodes_(reading),
        store_(reading),
        weights_(store_, reading) {}

  GraphFile read() {
    std::istream stream(&text_);
    Json::sax_parse(stream, this);
    if (!has_links_) {
      reading_.fail(
          "this JSON has no list named \"links\" or \"edges\": export node-link JSON, an edge list "
          "or GraphML");
    }
    declare_nodes();
    resolve_ends();
    nodes_.note_missing_declarations();
    weights_.finish();
    return store_.build(has_ids_ ? nodes_.names_from_ids() : nodes_.names_from_labels(),
                        Format::node_link);
  }

  bool null() override { return value("", Kind::null); }
  bool boolean(bool truth) override { return value(truth ? "true" : "false", Kind::text); }
  bool number_integer(std::int64_t number) override {
    return value(std::to_string(number), Kind::number);
  }
  bool number_unsigned(std::uint64_t number) override {
    return value(std::to_string(number), Kind::number);
  }
  bool number_float(double /*number*/, const std::string& text) override {
    return value(text, Kind::number);
  }
  bool string(std::string& text) override { return value(text, Kind::text); }
  bool binary(Json::binary_t& /*bytes*/) override { return true; }
  bool key(std::string& name) override {
    key_ = name;
    return true;
  }
  bool start_object(std::size_t /*size*/) override { return open(object_within(innermost())); }
  bool start_array(std::size_t /*size*/) override { return open(array_within(innermost())); }
  bool end_object() override { return close(); }
  bool end_array() override { return close(); }
  bool parse_error(std::size_t /*position*/, const std::string& token,
                   const Json::exception& /*error*/) override {
    if (text_.sgetc() == std::streambuf::traits_type::eof() && !open_.empty())
      fail("the JSON is truncated or malformed at its end");
    fail("malformed JSON near " +
         excerpt(token.substr(token.size() - std::min<std::size_t>(token.size(), 40))));
  }

 private:
  enum class Kind : std::uint8_t { null, number, text };
  // `fields` is an object within a node or a link, and `tuple` a name such as [0, 1].
  enum class Place : std::uint8_t {
    outside,
    graph,
    nodes,
    links,
    node,
    link,
    fields,
    tuple,
    other
  };

  // A value under the item's own, first key outranks one under its second or in a nested object.
  struct Field {
    std::string value{};
    int rank = 0;
    bool numbered = false;
  };
  struct Item {
    bool is_link = false;
    Field id{};
    Field label{};
    std::array<Field, end_keys.size()> ends{};
  };

  [[noreturn]] void fail(std::string_view cause) { reading_.fail_at(text_.line(), "{}", cause); }
  [[nodiscard]] Place innermost() const { return open_.empty() ? Place::outside : open_.back(); }
  static bool has_fields(Place place) {
    return place == Place::node || place == Place::link || place == Place::fields;
  }

  Place object_within(Place parent) {
    if (parent == Place::outside) return Place::graph;
    if (parent == Place::graph && is_one_of(key_, {"graph", "elements"})) return Place::graph;
    if (parent == Place::nodes || parent == Place::links) {
      item_ = {parent == Place::links};
      return item_.is_link ? Place::link : Place::node;
    }
    return has_fields(parent) && is_one_of(key_, {"data", "attributes", "properties"})
               ? Place::fields
               : Place::other;
  }

  Place array_within(Place parent) {
    if (parent == Place::links) fail("a link is no object with a source and a target");
    if (has_fields(parent) &&
        (item_.is_link ? key_ == "source" || key_ == "target" : key_ == "id")) {
      tuple_.clear();
      return Place::tuple;
    }
    if (parent == Place::graph && key_ == "nodes") return Place::nodes;
    const bool named = parent == Place::graph && (key_ == "links" || key_ == "edges");
    if (!named && parent != Place::outside) return Place::other;
    if (store_.size() > 0) fail("a second list of links: save each graph in a file of its own");
    has_links_ = true;
    depth_of_links_ = open_.size();
    return Place::links;
  }

  bool open(Place place) {
    if (open_.size() >= max_nesting)
      fail(fmt::format("values nest deeper than the limit of {}", max_nesting));
    if (innermost() == Place::tuple) {
      if (open_.end()[-2] != Place::fields) fail("a node's name holds lists or objects");
      open_.back() = Place::other;  // It is an ordinary attribute.
    }
    open_.push_back(place);
    return true;
  }

  bool close() {
    const Place closed = innermost();
    open_.pop_back();
    if (closed == Place::tuple) return value("(" + tuple_ + ")", Kind::text);
    if (closed == Place::node) add_node();
    if (closed == Place::link) add_link();
    return true;
  }

  bool value(const std::string& text, Kind kind) {
    text_.note_progress();
    const Place place = innermost();
    if (place == Place::links) fail("a link is no object with a source and a target");
    if (place == Place::tuple) tuple_ += (tuple_.empty() ? "" : ", ") + text;
    if (place == Place::nodes) {
      if (text.size() > max_field_bytes) fail("a name is past the limit on length");
      item_ = {.id = {text}};
      add_node();
    }
    if (has_fields(place) && kind != Kind::null)
      item_.is_link ? link_field(text, kind) : node_field(text);
    if (tuple_.size() > max_field_bytes) fail("a name is past the limit on length");
    return true;
  }

  // Returns whether the text has become its value.
  bool offer(Field& field, std::string_view first_key, std::string_view second_key,
             const std::string& text) {
    if (key_ != first_key && key_ != second_key) return false;
    const int rank = (innermost() == Place::fields ? 0 : 2) + (key_ == first_key ? 1 : 0);
    if (rank < field.rank && !field.value.empty()) return false;
    if (text.size() > max_field_bytes) fail("a name is past the limit on length");
    field = {text, rank};
    return true;
  }

  void node_field(const std::string& text) {
    offer(item_.id, "id", "key", text);
    offer(item_.label, "name", "label", text);
  }

  void link_field(const std::string& text, Kind kind) {
    const auto end = static_cast<std::size_t>(std::ranges::find(end_keys, key_) - end_keys.begin());
    if (end == end_keys.size()) {
      weights_.offer(key_, text, text_.line(), innermost() == Place::fields);
    } else if (offer(item_.ends[end], key_, key_, text)) {
      item_.ends[end].numbered = kind == Kind::number;
    }
  }

  void add_node() {
    lists_[open_.size() - 1].push_back({item_.id.value, item_.label.value, text_.line()});
  }

  // A list that lies deeper than another is an attribute of the graph, unless the links lie there.
  void declare_nodes() {
    if (lists_.empty()) return;
    const auto beside_links = lists_.find(depth_of_links_);
    for (const auto& [id, label, line] :
         (beside_links != lists_.end() ? beside_links : lists_.begin())->second) {
      has_ids_ |= !id.empty();
      const std::string position = std::to_string(nodes_.ids().size());
      nodes_.set_label(nodes_.declare(has_ids_ ? id : position, line), label);
      labels_.push_back(label);
    }
    lists_.clear();
  }

  void add_link() {
    const auto rank_of = [&](std::size_t first) {
      const Field& one = item_.ends[first];
      const Field& other = item_.ends[first + 1];
      return one.value.empty() || other.value.empty() ? -1 : one.rank + other.rank;
    };
    const std::size_t first = rank_of(2) > rank_of(0) ? 2 : 0;
    if (rank_of(first) < 0) fail("the link lacks a source or a target");
    const Field& source = item_.ends[first];
    const Field& target = item_.ends[first + 1];
    numbered_ends_ &= source.numbered && target.numbered;
    weights_.add_edge({ends_.intern(source.value), ends_.intern(target.value)});
  }

  // Links may come before the nodes. D3's give positions in their list, or the nodes' names.
  void resolve_ends() {
    NameTable labels;
    for (std::size_t node = 0; !has_ids_ && node < labels_.size(); ++node)
      labels.insert(labels_[node]);
    const NodeId declared = nodes_.ids().size();
    bool by_position = numbered_ends_;
    for (NodeId end = 0; by_position && end < ends_.size(); ++end)
      by_position = parse_count(ends_[end]).value_or(declared) < declared;
    for (NodeId node = 0; by_position && has_ids_ && node < declared; ++node)
      by_position = !ends_.find(nodes_.ids()[node]);
    const bool by_label = !by_position && !has_ids_ && labels.size() == declared;
    std::vector<NodeId> node_of(ends_.size());
    for (NodeId end = 0; end < ends_.size(); ++end) {
      const std::optional<NodeId> labelled = by_label ? labels.find(ends_[end]) : std::nullopt;
      node_of[end] = by_position ? static_cast<NodeId>(parse_count(ends_[end]).value_or(0))
                     : labelled  ? *labelled
                                 : nodes_.refer(ends_[end], 1);
    }
    if (declared > 0 && nodes_.ids().size() > declared) {
      reading_.warn("links name nodes that the list of nodes lacks, such as {}",
                    excerpt(nodes_.ids()[declared]));
    }
    if (by_position && has_ids_ && store_.size() > 0)
      reading_.note("links give positions in the list of nodes");
    for (Edge& edge : store_.edges()) edge = {node_of[edge.source], node_of[edge.target]};
  }

  JsonText text_;
  Reading& reading_;
  DeclaredNodes nodes_;
  EdgeStore store_;
  AttributeWeights weights_;
  NameTable ends_;
  struct ListedNode {
    std::string id;
    std::string label;
    std::uint64_t line;
  };
  std::map<std::size_t, std::vector<ListedNode>> lists_;  // By their depth.
  std::size_t depth_of_links_ = 0;
  std::vector<std::string> labels_;
  std::vector<Place> open_;
  std::string key_;
  std::string tuple_;
  Item item_;
  bool has_ids_ = false;
  bool has_links_ = false;
  bool numbered_ends_ = true;
};

}  // namespace

GraphFile read_node_link(TextReader& text, Reading& reading) {
  return NodeLinkReader(text, reading).read();
}

}  // namespace pottsbp::io
