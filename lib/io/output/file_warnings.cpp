#include "io/output/file_warnings.hpp"

#include <fmt/format.h>

#include "io/names/names_access.hpp"
#include "io/names/sides.hpp"
#include "io/table/rows.hpp"
#include "io/text.hpp"

namespace pottsbp::io {

std::uint64_t count_guarded_names(const NodeNames& names, bool sides) {
  if (!sides) return count_text_names(names, needs_formula_guard);
  return count_text_names(names, [](std::string_view name) {
    return needs_formula_guard(split_side(name).value_or(SidedName{}).original_id);
  });
}

std::optional<std::string> guard_warning(const std::string& path, std::uint64_t guarded_names) {
  if (guarded_names == 0 || !is_csv(path)) return std::nullopt;
  return fmt::format(
      "{} has a ' before {} that a spreadsheet would run (=, +, -, @). Only pottsbp removes it on "
      "reading: to join by name in another program, write .tsv.",
      path, counted(guarded_names, "name"));
}

std::optional<std::string> extension_warning(const std::string& path, Written written) {
  const std::string extension = content_extension(path);
  const bool names_a_format =
      format_by_extension(path) != Format::edge_list ||
      is_one_of(extension, {"csv", "tsv",  "parquet", "feather", "arrow", "json", "jsonl", "yaml",
                            "yml", "xlsx", "xls",     "ods",     "npy",   "npz",  "h5",    "h5ad",
                            "pkl", "rds",  "mat",     "gexf",    "dot",   "gv",   "xml",   "html",
                            "md",  "pdf",  "png",     "svg",     "zip",   "tar"});
  const auto unless_one_of = [&](std::initializer_list<std::string_view> own,
                                 std::string_view content) -> std::optional<std::string> {
    if (!names_a_format || is_one_of(extension, own)) return std::nullopt;
    return fmt::format("{} holds {}, since this output cannot be written as .{}.", path, content,
                       extension);
  };
  if (written == Written::json) return unless_one_of({"json", "yaml", "yml"}, "JSON");
  if (written == Written::html) return unless_one_of({"html"}, "HTML");
  return unless_one_of({"csv", "tsv"}, "text separated by tabs");
}

}  // namespace pottsbp::io
