#include "io/points/feature_entries.hpp"

#include <algorithm>
#include <cmath>
#include <limits>
#include <utility>

#include "machine/by_key.hpp"

namespace pottsbp::io {

bool FeatureEntries::start_row(std::string_view node, std::uint64_t line) {
  if (node.empty()) reading_.fail_at(line, "the node is missing");
  const std::optional<NodeId> found = matcher_.find(node, line);
  if (!found) return false;
  node_ = *found;
  if (layout_ == Layout::row_per_node && lines_[node_] != 0) {
    reading_.fail_at(line,
                     "the node {} has a row on line {} too (see --node-column; a table with a row "
                     "for each value needs the header node, feature, value)",
                     excerpt(node), lines_[node_]);
  }
  lines_[node_] = line;
  return true;
}

void FeatureEntries::add(std::uint32_t column, float value) {
  if (value != 0) entries_.push_back({node_, column, value});
}

void FeatureEntries::add_words(std::string_view prefix, std::string_view text) {
  const auto in_word = [](char c) { return is_letter(c) || is_digit(c) || !is_ascii(c); };
  const std::string lower = lowercase(text);
  for (auto end = lower.begin(); end != lower.end();) {
    const auto begin = std::find_if(end, lower.end(), in_word);
    end = std::find_if_not(begin, lower.end(), in_word);
    if (begin != end) add(column(std::string(prefix).append(begin, end)), 1);
  }
}

FeatureFile FeatureEntries::finish(std::uint32_t numeric) && {
  matcher_.conclude(reading_);
  if (columns_.size() == 0) reading_.fail("no column can serve as a feature");
  if (const auto absent = std::ranges::find(lines_, 0U); absent != lines_.end()) {
    reading_.warn("there is no row for {} of the graph, such as {}",
                  counted(static_cast<std::uint64_t>(std::ranges::count(lines_, 0U)), "node"),
                  excerpt(names_[static_cast<NodeId>(absent - lines_.begin())]));
  }
  for (node_ = 0; node_ < lines_.size(); ++node_) {
    for (std::uint32_t at = 0; lines_[node_] == 0 && at < numeric; ++at)
      add(at, std::numeric_limits<float>::quiet_NaN());
  }
  const std::stop_token& stop = reading_.options().stop;
  const std::size_t size = std::max(entries_.size() / 64, default_block_size);
  struct Cell {
    std::uint32_t column;
    float value;
  };
  auto rows = list_by_key<Cell>(
      block_count(entries_.size(), size), entries_.size(), lines_.size(), stop,
      [&](std::size_t block, const auto& emit) {
        const auto first = entries_.begin() + static_cast<std::ptrdiff_t>(block * size);
        std::for_each_n(first, std::min(size, entries_.size() - block * size),
                        [&](const Entry& entry) {
                          emit(entry.node, Cell{entry.column, entry.value});
                        });
      });
  entries_.clear();
  std::vector<std::uint64_t> offsets{0};
  std::vector<std::uint32_t> indices;
  std::vector<float> values;
  indices.reserve(rows.items.size());
  values.reserve(rows.items.size());
  for (NodeId node = 0; node < lines_.size(); ++node) {
    const std::span row(rows.items.data() + rows.first[node], rows.of(node).size());
    if (!std::ranges::is_sorted(row, {}, &Cell::column))
      std::ranges::stable_sort(row, {}, &Cell::column);
    for (const auto [index, value] : row) {
      if (indices.size() == offsets.back() || indices.back() != index) {
        indices.push_back(index);
        values.push_back(value);
      } else if (std::isinf(values.back() += value)) {
        reading_.fail("the values of the node {} add up to more than 3e38", excerpt(names_[node]));
      } else if (layout_ == Layout::row_per_value) {
        reading_.note("repeated values of a feature added up");
      }
    }
    offsets.push_back(indices.size());
  }
  rows = {};
  std::vector<std::string> names;
  for (NodeId at = 0; at < columns_.size(); ++at) names.emplace_back(columns_[at]);
  return {Features::from_csr(columns_.size(), offsets, indices, values, std::move(names)),
          reading_.notes(), reading_.warnings()};
}

}  // namespace pottsbp::io
