#pragma once

#include <cstdint>
#include <mutex>
#include <string>
#include <string_view>
#include <vector>

#include "io/names/name_table.hpp"
#include "pottsbp/io.hpp"

namespace pottsbp {

// The binary format stores these values.
enum class NameKind : std::uint32_t { consecutive = 0, numbers = 1, text = 2 };

struct NodeNames::Storage {
  NameKind kind = NameKind::consecutive;
  NodeId count = 0;
  std::uint64_t first = 0;
  std::vector<std::uint64_t> numbers;  // Ascending.
  io::PackedStrings text;
  // Most runs never look a name up, so the index of `text` is made on demand.
  mutable std::once_flag indexed;
  mutable io::NameTable index;
};

struct NamesAccess {
  using Storage = NodeNames::Storage;

  static NodeNames from_ascending(std::vector<std::uint64_t> numbers);
  static NodeNames from_distinct(io::PackedStrings text);
  static const Storage& storage(const NodeNames& names) { return *names.storage_; }
};

// Names that are stored as numbers are not looked at.
inline std::uint64_t count_text_names(const NodeNames& names, bool (*test)(std::string_view)) {
  const auto& text = NamesAccess::storage(names).text;
  std::uint64_t count = 0;
  for (std::size_t node = 0; node < text.size(); ++node) count += test(text[node]) ? 1 : 0;
  return count;
}

}  // namespace pottsbp
