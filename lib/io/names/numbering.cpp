#include "io/names/numbering.hpp"

#include <algorithm>
#include <atomic>
#include <bit>
#include <utility>
#include <vector>

#include "graph/id_numbering.hpp"
#include "io/names/names_access.hpp"
#include "io/text.hpp"
#include "machine/parallel.hpp"

namespace pottsbp::io {
namespace {

template <typename NewId>
void renumber_ends(std::span<Edge> edges, const std::stop_token& stop, const NewId& new_id) {
  for_each_index(edges.size(), stop, [&](std::size_t index) {
    edges[index] = {new_id(edges[index].source), new_id(edges[index].target)};
  });
}

// One bit for each number up to `largest`, set for those that are an end.
std::vector<std::uint64_t> mark_ends(std::span<const Edge> edges, NodeId largest,
                                     const std::stop_token& stop) {
  std::vector<std::uint64_t> words(largest / 64 + 1);
  for_each_index(edges.size(), stop, [&](std::size_t index) {
    for (const NodeId end : {edges[index].source, edges[index].target}) {
      const std::atomic_ref word(words[end / 64]);
      const std::uint64_t bit = std::uint64_t{1} << end % 64;
      if ((word.load(std::memory_order_relaxed) & bit) == 0) {
        word.fetch_or(bit, std::memory_order_relaxed);
      }
    }
  });
  return words;
}

// `keyed` has each id with its key. Returns the keys in order, and gives the ends their ranks.
template <typename Key>
std::vector<Key> number_by_key(std::span<Edge> edges, std::vector<std::pair<Key, NodeId>> keyed,
                               const std::stop_token& stop) {
  sort_in_parallel(keyed, stop);
  std::vector<Key> keys(keyed.size());
  std::vector<NodeId> new_ids(keyed.size());
  for_each_index(keyed.size(), stop, [&](std::size_t rank) {
    keys[rank] = keyed[rank].first;
    new_ids[keyed[rank].second] = static_cast<NodeId>(rank);
  });
  renumber_ends(edges, stop, [&](NodeId id) { return new_ids[id]; });
  return keys;
}

}  // namespace

NodeId largest_end(std::span<const Edge> edges, const std::stop_token& stop) {
  std::vector<NodeId> by_block(block_count(edges.size(), default_block_size) + 1);
  run_blocks(edges.size(), default_block_size, stop, [&](std::size_t begin, std::size_t end) {
    NodeId largest = 0;
    for (const Edge& edge : edges.subspan(begin, end - begin)) {
      largest = std::max(largest, std::max(edge.source, edge.target));
    }
    by_block[begin / default_block_size] = largest;
  });
  return *std::max_element(by_block.begin(), by_block.end());
}

NodeNames number_by_value(std::span<Edge> edges, const std::stop_token& stop) {
  const NodeId largest = largest_end(edges, stop);
  if (largest / 64 > edges.size()) {  // The bits would outweigh the edges.
    return NamesAccess::from_ascending(number_ids(
        edges,
        [&](std::size_t index) {
          return IdPair{edges[index].source, edges[index].target};
        },
        stop));
  }
  const std::vector<std::uint64_t> words = mark_ends(edges, largest, stop);
  auto ids_before = Array<std::uint64_t>::unwritten(words.size());
  for_each_index(words.size(), stop, [&](std::size_t index) {
    ids_before[index] = static_cast<unsigned>(std::popcount(words[index]));
  });
  const std::uint64_t count = exclusive_prefix_sum(ids_before, stop);
  if (count == 0) return {};
  const auto first_word =
      static_cast<NodeId>(std::ranges::upper_bound(ids_before, 0U) - ids_before.begin() - 1);
  const NodeId smallest =
      64 * first_word + static_cast<NodeId>(std::countr_zero(words[first_word]));
  if (largest - smallest + std::uint64_t{1} == count) {
    if (smallest > 0) renumber_ends(edges, stop, [&](NodeId end) { return end - smallest; });
    return NodeNames::numbered(static_cast<NodeId>(count), smallest);
  }
  renumber_ends(edges, stop, [&](NodeId end) {
    const std::uint64_t lower_bits = words[end / 64] & ((std::uint64_t{1} << end % 64) - 1);
    return static_cast<NodeId>(ids_before[end / 64]) +
           static_cast<NodeId>(std::popcount(lower_bits));
  });
  std::vector<std::uint64_t> numbers;
  resize_in_parallel(numbers, count);
  for_each_index(words.size(), 1024, stop, [&](std::size_t index) {
    std::uint64_t id = ids_before[index];
    for (std::uint64_t bits = words[index]; bits != 0; bits &= bits - 1)
      numbers[id++] = 64 * index + static_cast<unsigned>(std::countr_zero(bits));
  });
  return NamesAccess::from_ascending(std::move(numbers));
}

void intern_numbers(std::span<Edge> edges, NameTable& table, const std::stop_token& stop) {
  PackedStrings names;
  std::vector<std::uint64_t> tags;
  std::vector<NodeId> ids;
  while (!edges.empty()) {
    if (stop.stop_requested()) throw Cancelled();
    const std::span<Edge> block = edges.first(std::min(edges.size(), default_block_size));
    names.clear();
    tags.clear();
    for (const Edge& edge : block) {
      for (const NodeId end : {edge.source, edge.target}) {
        names.push_back(std::to_string(end));
        tags.push_back(NameTable::tag_of(names[tags.size()]));
      }
    }
    table.intern_all(names, tags, ids);
    for (std::size_t at = 0; at < block.size(); ++at) block[at] = {ids[2 * at], ids[2 * at + 1]};
    edges = edges.subspan(block.size());
  }
}

void respell_names(std::span<Edge> edges, NameTable& table,
                   const std::function<std::string_view(std::string_view)>& spelling,
                   const std::stop_token& stop) {
  NameTable merged;
  std::vector<NodeId> new_ids(table.size());
  for (NodeId id = 0; id < table.size(); ++id) {
    if (stop.stop_requested()) throw Cancelled();
    new_ids[id] = merged.intern(spelling(table[id]));
  }
  renumber_ends(edges, stop, [&](NodeId id) { return new_ids[id]; });
  table = std::move(merged);
}

NodeNames number_by_name(std::span<Edge> edges, const NameTable& table,
                         const std::stop_token& stop) {
  std::vector<std::pair<std::uint64_t, NodeId>> keyed;
  for (NodeId id = 0; id < table.size(); ++id) {
    const std::optional<std::uint64_t> number = parse_plain_number(table[id]);
    if (!number) return NamesAccess::from_distinct(table.strings());
    keyed.emplace_back(*number, id);
  }
  return NamesAccess::from_ascending(number_by_key(edges, std::move(keyed), stop));
}

std::vector<Integer> number_by_integer(std::span<Edge> edges, const NameTable& table,
                                       const std::stop_token& stop) {
  if (table.size() == 0) {
    const NodeNames names = number_by_value(edges, stop);
    const NamesAccess::Storage& found = NamesAccess::storage(names);
    std::vector<Integer> integers(names.size());
    for (NodeId node = 0; node < names.size(); ++node) {
      integers[node].bits = found.numbers.empty() ? found.first + node : found.numbers[node];
    }
    return integers;
  }
  std::vector<std::pair<Integer, NodeId>> keyed(table.size());
  for_each_index(keyed.size(), stop, [&](std::size_t id) {
    keyed[id] = {Integer::of_key(table[static_cast<NodeId>(id)]), static_cast<NodeId>(id)};
  });
  return number_by_key(edges, std::move(keyed), stop);
}

}  // namespace pottsbp::io
