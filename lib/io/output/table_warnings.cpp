#include "io/output/table_warnings.hpp"

#include <fmt/format.h>

#include "io/names/names_access.hpp"
#include "io/table/rows.hpp"
#include "io/text.hpp"

namespace pottsbp::io {

std::uint64_t count_guarded_names(const NodeNames& names) {
  return count_text_names(names, needs_formula_guard);
}

std::optional<std::string> guard_warning(const std::string& path, std::uint64_t guarded_names) {
  if (guarded_names == 0 || !is_csv(path)) return std::nullopt;
  return fmt::format(
      "{} has a ' before {} that a spreadsheet would run (=, +, -, @). Only pottsbp removes it on "
      "reading: to join by name in another program, write .tsv.",
      path, counted(guarded_names, "name"));
}

std::optional<std::string> extension_warning(const std::string& path) {
  const std::string extension = content_extension(path);
  const bool is_other_format =
      format_by_extension(path) != Format::edge_list ||
      is_one_of(extension, {"parquet", "feather", "arrow", "json", "jsonl", "xlsx", "xls", "ods",
                            "npy",     "npz",     "h5",    "h5ad", "pkl",   "rds",  "mat", "gexf",
                            "dot",     "gv",      "xml",   "html", "zip",   "tar"});
  if (!is_other_format) return std::nullopt;
  return fmt::format("{} holds text separated by tabs, since this output cannot be written as .{}.",
                     path, extension);
}

}  // namespace pottsbp::io
