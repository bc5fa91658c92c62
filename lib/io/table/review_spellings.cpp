// Names that are one node in two spellings.

#include <algorithm>
#include <array>
#include <cmath>

#include "io/names/numbering.hpp"
#include "io/table/review.hpp"
#include "io/text.hpp"
#include "io/weights.hpp"

namespace pottsbp::io {
namespace {

std::string_view without_suffix(std::string_view name, std::string_view suffix) {
  const bool has = name.size() > suffix.size() && name.ends_with(suffix);
  return has ? name.substr(0, name.size() - suffix.size()) : name;
}

// A data frame turns whole numbers into reals when a column has a gap, and some programs end each
// row with a mark.
constexpr auto stray_suffixes = std::to_array<std::string_view>({";", ",", ":", ".0"});

// The names that are another one with a suffix.
struct SuffixedNames {
  std::size_t count = 0;
  std::string example;
};

SuffixedNames find_suffixed(std::string_view suffix, const NameTable& table) {
  SuffixedNames found;
  for (NodeId id = 0; id < table.size(); ++id) {
    const std::string_view name = table[id];
    const std::string_view bare = without_suffix(name, suffix);
    if (bare.size() == name.size() || !table.find(bare)) continue;
    if (found.count++ == 0) found.example = excerpt(name) + " and " + excerpt(bare);
  }
  return found;
}

void warn_of_twins(const std::string& example, Reading& reading) {
  reading.warn("names such as {} are different nodes: if they are one, spell them alike", example);
}

enum class Twins : bool { stay_apart, may_merge };

void review_suffix(std::string_view suffix, Twins rule, std::span<Edge> edges, NameTable& table,
                   Reading& reading) {
  const auto bare = [&](std::string_view name) { return without_suffix(name, suffix); };
  const auto [twins, example] = find_suffixed(suffix, table);
  if (twins == 0) return;
  bool clear = rule == Twins::may_merge && (suffix == ".0" || 10 * twins >= table.size());
  for (NodeId id = 0; clear && suffix == ".0" && id < table.size(); ++id)
    clear = parse_plain_number(bare(table[id])).has_value();
  if (!clear) return warn_of_twins(example, reading);
  respell_names(edges, table, bare, reading.options().stop);
  reading.note(
      "names such as {} are one node (--bipartite makes sources and targets different nodes)",
      example);
}

// R writes a round number of the type double as 1e+05, and the same one of the type integer in
// full.
void review_exponents(const NameTable& table, Reading& reading) {
  for (NodeId id = 0; id < table.size(); ++id) {
    if (!contains(table[id], "e+")) continue;
    const std::string in_full = fmt::format("{:.0f}", parse_real(table[id]).value_or(NAN));
    if (!is_digits(in_full) || !table.find(in_full)) continue;
    return reading.warn(
        "{} and {} are different nodes: if they are one, write all in full, as R does after "
        "options(scipen = 99)",
        excerpt(table[id]), excerpt(in_full));
  }
}

bool is_padded_twin(std::string_view name, const NameTable& table) {
  const std::string_view bare = trim_all_spaces(name);
  return bare.size() < name.size() && table.find(bare);
}

// As a no-break space between two words of a name does, where another row has a plain one.
void review_odd_spaces(const NameTable& table, Reading& reading) {
  for (NodeId id = 0; id < table.size(); ++id) {
    const std::string_view name = table[id];
    if (std::ranges::all_of(name, is_ascii)) continue;
    const std::string plain = with_plain_spaces(name);
    if (plain != name && table.find(trim(plain)))
      return warn_of_twins(excerpt(name) + " and " + excerpt(trim(plain)), reading);
  }
}

}  // namespace

void warn_of_spellings(const NameTable& table, Reading& reading) {
  review_exponents(table, reading);
  review_odd_spaces(table, reading);
  for (const std::string_view suffix : stray_suffixes) {
    if (const auto [twins, example] = find_suffixed(suffix, table); twins > 0)
      warn_of_twins(example, reading);
  }
  for (NodeId id = 0; id < table.size(); ++id) {
    if (is_padded_twin(table[id], table))
      return warn_of_twins(excerpt(table[id]) + " and " + excerpt(trim_all_spaces(table[id])),
                           reading);
  }
}

void review_spellings(const EdgeLayout& layout, std::span<Edge> edges, NameTable& table,
                      Reading& reading) {
  review_exponents(table, reading);
  const auto unpadded = [&](std::string_view name) {
    return is_padded_twin(name, table) ? trim_all_spaces(name) : name;
  };
  NodeId padded = 0;
  for (NodeId id = 0; id < table.size(); ++id)
    padded += unpadded(table[id]).size() < table[id].size() ? 1 : 0;
  if (padded > 0 && !layout.own_form) {
    respell_names(edges, table, unpadded, reading.options().stop);
    reading.note("stray spaces around {} quoted names dropped", padded);
  }
  review_odd_spaces(table, reading);
  for (const std::string_view suffix : stray_suffixes) {
    // Our own header is a common one, but our names are exact unless a whole column is marked.
    const auto marks = [&](std::size_t column) {
      return std::ranges::all_of(layout.rows,
                                 [&](const Row& row) { return row[column].ends_with(suffix); });
    };
    const bool loose = !layout.own_form || marks(layout.ends.first) != marks(layout.ends.second);
    review_suffix(suffix, loose ? Twins::may_merge : Twins::stay_apart, edges, table, reading);
  }
}

}  // namespace pottsbp::io
