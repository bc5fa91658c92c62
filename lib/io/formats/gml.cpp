// GML: nested lists of `key value`, where a value is a word, a "string" or a [ list ].

#include "io/formats/attribute_weights.hpp"
#include "io/formats/declared_nodes.hpp"
#include "io/formats/entities.hpp"
#include "io/formats/readers.hpp"
#include "io/limits.hpp"
#include "io/text.hpp"

namespace pottsbp::io {
namespace {

class GmlTokens {
 public:
  enum class Kind : std::uint8_t { end, open, close, word, string };

  GmlTokens(TextReader& text, const Reading& reading) : lines_(text), reading_(reading) {}

  Kind next() {
    while (true) {
      while (!rest_.empty() && is_blank(rest_.front())) rest_.remove_prefix(1);
      if (!rest_.empty() && rest_.front() != '#') break;
      if (!lines_.next(rest_)) return Kind::end;
    }
    const char first = rest_.front();
    if (first == '"') return take_string();
    const bool bracket = first == '[' || first == ']';
    text_ = rest_.substr(0, bracket ? 1 : rest_.find_first_of(" \t[]\""));
    rest_.remove_prefix(text_.size());
    return !bracket ? Kind::word : first == '[' ? Kind::open : Kind::close;
  }

  [[nodiscard]] const std::string& text() const { return text_; }
  [[nodiscard]] std::uint64_t line() const { return lines_.number(); }

 private:
  Kind take_string() {
    const std::uint64_t first_line = line();
    rest_.remove_prefix(1);
    text_.clear();
    std::size_t close = 0;
    while ((close = find_closing_quote()) == std::string_view::npos) {
      text_.append(rest_).push_back('\n');
      if (text_.size() > max_field_bytes || !lines_.next(rest_)) {
        reading_.fail_at(first_line, "a quote is never closed");
      }
    }
    text_.append(rest_.substr(0, close));
    rest_.remove_prefix(close + 1);
    return Kind::string;
  }

  // GML has no backslashes, but some tools write \" within a string.
  [[nodiscard]] std::size_t find_closing_quote() const {
    std::size_t close = rest_.find('"');
    while (close != rest_.npos && close > 0 && rest_[close - 1] == '\\' &&
           rest_.find('"', close + 1) != rest_.npos) {
      close = rest_.find('"', close + 1);
    }
    return close;
  }

  LineReader lines_;
  const Reading& reading_;
  std::string_view rest_;
  std::string text_;
};

// Keys are case-sensitive, so `ID` is an ordinary attribute beside `id`. Some tools write only the
// former, which then counts.
class GmlField {
 public:
  explicit GmlField(std::string_view key) : key_(key) {}

  // Returns whether the key is this one in any letter case.
  bool offer(const std::string& key, const std::string& text) {
    if (lowercase(key) != key_) return false;
    if (key == key_ || !exact_) value = decode_entities(text);
    exact_ |= key == key_;
    return true;
  }

  std::string value;

 private:
  std::string_view key_;
  bool exact_ = false;
};

class GmlReader {
 public:
  GmlReader(TextReader& text, Reading& reading)
      : tokens_(text, reading),
        reading_(reading),
        nodes_(reading),
        store_(reading),
        weights_(store_, reading) {}

  GraphFile read() {
    bool has_graph = false;
    read_list(0, ignore_value, [&](const std::string& key) {
      if (lowercase(key) != "graph") return skip_list(1);
      if (has_graph)
        reading_.fail_at(tokens_.line(), "a second graph: save each in a file of its own");
      has_graph = true;
      read_graph_list();
    });
    if (!has_graph) reading_.fail("expected GML's graph [ ... ]");
    nodes_.require_declarations();
    weights_.finish();
    return store_.build(nodes_.names_from_labels(), Format::gml);
  }

 private:
  using Kind = GmlTokens::Kind;
  static void ignore_value(const std::string& /*key*/) {}

  // Calls `on_value` with the value in tokens_.text(), or `on_list` just within the bracket.
  template <typename OnValue, typename OnList>
  void read_list(std::size_t depth, const OnValue& on_value, const OnList& on_list) {
    const std::uint64_t first_line = tokens_.line();
    if (depth > max_nesting)
      reading_.fail_at(first_line, "lists nest deeper than the limit of {}", max_nesting);
    for (Kind kind{}; (kind = tokens_.next()) != (depth == 0 ? Kind::end : Kind::close);) {
      if (kind == Kind::end)
        reading_.fail_at(first_line, "the file ends before this list is closed");
      const char first = kind == Kind::word ? tokens_.text().front() : '\0';
      if ((!is_letter(first) && first != '_' && is_ascii(first)) ||
          contains(tokens_.text(), "\u00a0")) {
        reading_.fail_at(tokens_.line(), "expected a key, found {}", excerpt(tokens_.text()));
      }
      const std::string key = tokens_.text();
      kind = tokens_.next();
      if (kind == Kind::end || kind == Kind::close) {
        reading_.fail_at(tokens_.line(), "the key {} has no value", excerpt(key));
      }
      kind == Kind::open ? on_list(key) : on_value(key);
    }
  }

  void skip_list(std::size_t depth) {
    read_list(depth, ignore_value, [&](const std::string&) { skip_list(depth + 1); });
  }

  void read_graph_list() {
    read_list(1, ignore_value, [&](const std::string& key) {
      if (lowercase(key) == "node") return read_node();
      if (lowercase(key) == "edge") return read_edge();
      skip_list(2);
    });
  }

  void read_node() {
    const std::uint64_t line = tokens_.line();
    GmlField id("id");
    GmlField label("label");
    GmlField name("name");
    const auto on_value = [&](const std::string& key) {
      for (GmlField* field : {&id, &label, &name}) field->offer(key, tokens_.text());
    };
    read_list(2, on_value, [&](const std::string&) { skip_list(3); });
    nodes_.set_label(nodes_.declare(id.value, line), (label.value.empty() ? name : label).value);
  }

  void read_edge() {
    const std::uint64_t line = tokens_.line();
    GmlField source("source");
    GmlField target("target");
    const auto on_value = [&](const std::string& key) {
      if (source.offer(key, tokens_.text()) || target.offer(key, tokens_.text())) return;
      weights_.offer(key, tokens_.text(), tokens_.line());
    };
    read_list(2, on_value, [&](const std::string&) { skip_list(3); });
    if (source.value.empty() || target.value.empty())
      reading_.fail_at(line, "the edge lacks a source or a target");
    weights_.add_edge({nodes_.refer(source.value, line), nodes_.refer(target.value, line)});
  }

  GmlTokens tokens_;
  Reading& reading_;
  DeclaredNodes nodes_;
  EdgeStore store_;
  AttributeWeights weights_;
};

}  // namespace

GraphFile read_gml(TextReader& text, Reading& reading) { return GmlReader(text, reading).read(); }

}  // namespace pottsbp::io
