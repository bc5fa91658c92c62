// The words that people and tools put in the headers of edge lists.

#include <algorithm>
#include <array>
#include <vector>

#include "io/table/header.hpp"
#include "io/text.hpp"
#include "io/weights.hpp"

namespace pottsbp::io {
namespace {

struct WordPair {
  std::string_view source;
  std::string_view target;
};

// The surest first.
constexpr auto end_words = std::to_array<WordPair>({{"source", "target"},
                                                    {"from", "to"},
                                                    {"src", "dst"},
                                                    {"src", "dest"},
                                                    {"src", "tgt"},
                                                    {"src", "trg"},
                                                    {"src", "target"},
                                                    {"source", "destination"},
                                                    {"source", "dest"},
                                                    {"origin", "destination"},
                                                    {"origin", "dest"},
                                                    {"sender", "receiver"},
                                                    {"sender", "recipient"},
                                                    {"citing", "cited"},
                                                    {"quelle", "ziel"},
                                                    {"origen", "destino"}});

constexpr auto end_marks = std::to_array<WordPair>({{"1", "2"},
                                                    {"a", "b"},
                                                    {"u", "v"},
                                                    {"i", "j"},
                                                    {"x", "y"},
                                                    {"0", "1"},
                                                    {"one", "two"},
                                                    {"first", "second"},
                                                    {"head", "tail"},
                                                    {"start", "end"},
                                                    {"left", "right"},
                                                    {"parent", "child"},
                                                    {"ego", "alter"}});

std::vector<std::string> header_keys(const Row& row) {
  constexpr std::size_t most_columns = 200;
  std::vector<std::string> keys;
  for (std::size_t column = 0; column < std::min(row.fields.size(), most_columns); ++column) {
    keys.push_back(name_key(row[column]));
  }
  return keys;
}

// Two keys that are one stem with the two words before or after it.
template <typename AcceptStem>
std::optional<ColumnPair> match_words(std::span<const std::string> keys, WordPair words,
                                      const AcceptStem& accept) {
  for (std::size_t column = 0; column < keys.size(); ++column) {
    const std::string& key = keys[column];
    for (const bool before : {true, false}) {
      if (!(before ? key.starts_with(words.source) : key.ends_with(words.source))) continue;
      std::string other =
          key.substr(before ? words.source.size() : 0, key.size() - words.source.size());
      if (!accept(other)) continue;
      other.insert(before ? 0 : other.size(), words.target);
      const auto found = std::find(keys.begin(), keys.end(), other);
      if (found != keys.end())
        return ColumnPair{column, static_cast<std::size_t>(found - keys.begin())};
    }
  }
  return std::nullopt;
}

bool has_digit(std::string_view text) { return std::any_of(text.begin(), text.end(), is_digit); }

// Whether the data has names like this one, as it has "node7" beside "node1", or "c" beside "a".
bool has_kin(std::string_view name, Rows below) {
  const std::string key = name_key(name);
  if (key == "a") return true;
  const std::string_view stem = std::string_view(key).substr(0, key.size() - 1);
  const auto is_kin = [&](std::string_view other) {
    if (other.empty() || is_number(other)) return false;
    if (stem.empty()) return other.size() == 1;
    const std::string shape = shape_of(name_key(other));
    return shape.size() == key.size() && shape.starts_with(stem);
  };
  return std::any_of(below.begin(), below.end(),
                     [&](const Row& row) { return is_kin(row[0]) || is_kin(row[1]); });
}

// pandas numbers the columns that have no names, after that of its index.
bool numbers_the_columns(const Row& row, Rows below) {
  const std::size_t first = row[0].empty() ? 1 : 0;
  for (std::size_t column = first; column < row.width; ++column) {
    if (row[column] != std::to_string(column - first)) return false;
  }
  // Above `4.0,7.0` the names of the columns are no nodes either.
  const auto has_number = [](const Row& other) {
    return parse_count(other[0]) || parse_count(other[1]);
  };
  return first == 1 || (below.size() > 3 && std::none_of(below.begin(), below.end(), has_number));
}

bool is_attribute_name(std::string_view name) {
  return rate_weight_name(name, {}) != WeightName::no ||
         is_one_of(name_key(name), {"type", "label", "relation", "relationship", "interaction",
                                    "time", "timestamp", "date", "year", "distance"});
}

}  // namespace

bool is_time_name(std::string_view name) {
  const std::string key = name_key(name);
  return is_one_of(key, {"t", "ts", "day", "month", "epoch", "created", "createdat"}) ||
         contains_any(key, {"time", "date", "year"});
}

bool is_node_word(std::string_view name) {
  if (!name.empty() && is_one_of(name.substr(1), {".name", ".id"}))
    return true;  // Cypher's `n.name`.
  std::string key = name_key(name);
  for (const std::string_view suffix : {"id", "name", "s"}) {
    if (key.size() > suffix.size() && key.ends_with(suffix)) key.resize(key.size() - suffix.size());
  }
  return is_one_of(
      key, {"id",      "name",       "node",     "vertex",   "user",     "item",      "person",
            "friend",  "member",     "actor",    "author",   "coauthor", "character", "gene",
            "protein", "interactor", "entity",   "follower", "followee", "followed",  "following",
            "paper",   "page",       "word",     "city",     "country",  "airport",   "station",
            "movie",   "product",    "customer", "company",  "employee", "manager",   "student",
            "team",    "player",     "subject",  "object",   "neighbor", "neighbour", "regulator",
            "tf",      "hero",       "comic",    "drug",     "disease",  "account",   "source",
            "target"});
}

bool name_different_things(const Row& header, ColumnPair ends) {
  if (find_named_ends(header) || find_paired_ends(header)) return false;
  const auto kind_of = [](std::string_view name) {
    std::string key = name_key(name);
    const bool names_nodes = is_node_word(name) || key.ends_with("id");
    if (key.ends_with("id")) key.resize(key.size() - 2);
    const bool is_role = contains_any(
        key, {"friend", "follow", "manager", "parent", "neighbo", "coauthor", "regulator", "source",
              "target", "node",   "child",   "winner", "loser",   "refer",    "cite",      "send",
              "recei",  "recip",  "call",    "reply",  "home",    "away"});
    return names_nodes && !is_role && key != "tf" ? key : "";
  };
  const std::string first = kind_of(header[ends.first]);
  const std::string second = kind_of(header[ends.second]);
  return !contains(first, second) && !contains(second, first);
}

std::optional<ColumnPair> find_named_ends(const Row& row) {
  const std::vector<std::string> keys = header_keys(row);
  for (const bool bare : {true, false}) {
    const auto accept = [&](const std::string& stem) {
      return stem.empty() == bare && !has_digit(stem) && !is_time_name(stem);
    };
    for (const WordPair words : end_words) {
      if (const auto pair = match_words(keys, words, accept)) return pair;
    }
  }
  return std::nullopt;
}

std::optional<ColumnPair> find_paired_ends(const Row& row) {
  const std::vector<std::string> keys = header_keys(row);
  std::optional<ColumnPair> leftmost;
  for (const WordPair marks : end_marks) {
    const auto accept = [&](const std::string& stem) {
      if (stem.empty()) return !has_digit(marks.source);
      return is_node_word(stem) ||
             is_one_of(stem, {"v", "n", "x", "col", "column", "var", "level"}) ||
             contains_any(stem, {"node", "interactor", "symbol"});
    };
    const auto pair = match_words(keys, marks, accept);
    if (pair && (!leftmost || pair->first < leftmost->first)) leftmost = pair;
  }
  return leftmost;
}

bool suggests_edge_header(const Row& row, Rows below) {
  if (numbers_the_columns(row, below) || (row[0].empty() && row[1].empty())) return true;
  if (below.empty() || is_number(row[0]) || is_number(row[1]) || row[2].starts_with('{'))
    return false;
  if (recurs(row[0], row, below)) return false;
  // A third column may well say "friend".
  const auto is_end = [&](const Row& other) { return other[0] == row[1] || other[1] == row[1]; };
  if (is_node_word(row[0]) && is_node_word(row[1]) && std::ranges::none_of(below, is_end))
    return true;
  if (recurs(row[1], row, below)) return false;
  if (const auto pair = find_paired_ends(row); pair && !has_kin(row[pair->first], below))
    return true;
  if (is_node_word(row[0]) && is_node_word(row[1])) return true;
  if (is_numeric_column(below, 0) || is_numeric_column(below, 1)) return true;
  for (std::size_t column = 2; column < std::min<std::size_t>(row.fields.size(), 100); ++column) {
    const std::string_view name = row[column];
    if (is_attribute_name(name) && !recurs(name, row, below)) return true;
    // "n/a" above numbers is a bad weight, not a name.
    const bool is_word = !is_number(name) && !is_one_of(name_key(name), {"", "na", "null", "none"});
    if (is_word && is_numeric_column(below, column)) return true;
  }
  return false;
}

}  // namespace pottsbp::io
