// Spark and Hive move a column that they partition by out of the rows, into folders named
// KEY=VALUE.

#include <filesystem>

#include "io/input/parts.hpp"
#include "io/table/review.hpp"
#include "io/text.hpp"
#include "io/weights.hpp"

namespace pottsbp::io {
namespace {

constexpr std::string_view remedy = "write the table without partitioning by it";

// Of the folders just above a part file, which may be an archive's member.
std::vector<std::string> partition_keys(const Reading& reading) {
  std::filesystem::path path(reading.name());
  std::vector<std::string> keys;
  if (!reading.is_part() && !is_part_name(lowercase(path.filename().native()))) return keys;
  for (path = path.parent_path(); contains(path.filename().native(), "=");
       path = path.parent_path()) {
    std::string key = path.filename();
    key.erase(key.find('='));
    keys.push_back(key.substr(key.rfind('"') + 1));
  }
  return keys;
}

}  // namespace

void refuse_nodes_in_folder_names(const Table& table, const Reading& reading) {
  if (!reading.options().source_column.empty() || find_named_ends(table.header)) return;
  for (const std::string& key : partition_keys(reading)) {
    Row whole = table.header;
    whole.fields.push_back(key);
    whole.width = whole.fields.size();
    if (find_named_ends(whole))
      reading.fail("the nodes' column {} is only in the folders' names: {}", excerpt(key), remedy);
  }
}

void review_partitions(const EdgeLayout& layout, Reading& reading) {
  for (const std::string& key : partition_keys(reading)) {
    if (find_column_name(key, layout.table.header) || is_time_name(key)) continue;
    if (rate_weight_name(key, reading.options()) >= WeightName::likely && !layout.weight) {
      reading.warn(
          "the weights, {}, are only in the folders' names, and are not read: {}, or give "
          "--no-weights",
          excerpt(key), remedy);
    }
    if (ends_are_named(layout, reading)) continue;
    reading.warn(
        "the column {} is only in the folders' names, and is not read: if it holds nodes, {} ({} "
        "confirms this reading)",
        excerpt(key), remedy, flags_for(layout.ends));
  }
}

}  // namespace pottsbp::io
