#include <optional>
#include <string>
#include <utility>
#include <vector>

#include "c/handles.hpp"
#include "call.hpp"
#include "detect/option_text.hpp"
#include "pottsbp/io.hpp"
#include "routines.hpp"
#include "vectors.hpp"

namespace pottsbp::r {
namespace {

cpp11::sexp describe_graph(Owned<pottsbp_graph> graph) {
  const auto self_loops = static_cast<double>(pottsbp_graph_self_loops_dropped(graph.get()));
  const auto repeats = static_cast<double>(pottsbp_graph_duplicates_merged(graph.get()));
  return named_list({"pointer"_nm = to_pointer(std::move(graph)), "self_loops"_nm = self_loops,
                     "repeats"_nm = repeats});
}

Format format_named(const std::string& name) {
  if (name.empty()) return Format::automatic;
  std::vector<std::string> names;
  for (int format = 0; format <= static_cast<int>(Format::dimacs); ++format) {
    names.emplace_back(to_string(static_cast<Format>(format)));
  }
  return static_cast<Format>(parse_word(name, names));
}

// `file` is what graph_file() makes in R.
ReadOptions read_options(const cpp11::list& file) {
  const auto text = [&](const char* name) {
    return Rf_isNull(file[name]) ? std::string() : cpp11::as_cpp<std::string>(file[name]);
  };
  const auto letter = [&](const char* name) {
    return text(name).empty() ? std::nullopt : std::optional(text(name).front());
  };
  const auto flag = [&](const char* name) {
    return Rf_isNull(file[name]) ? std::nullopt : std::optional(cpp11::as_cpp<bool>(file[name]));
  };
  ReadOptions options{.source_column = text("source_column"),
                      .target_column = text("target_column"),
                      .weight_column = text("weight_column"),
                      .no_weights = flag("no_weights").value_or(false),
                      .header = flag("header"),
                      .delimiter = letter("delimiter"),
                      .decimal = letter("decimal"),
                      .encoding = text("encoding"),
                      .member = text("member"),
                      .bipartite = flag("bipartite").value_or(false)};
  const std::string format = text("format");
  check(as_step([&] { options.format = format_named(format); }));
  return options;
}

}  // namespace

cpp11::sexp graph_from_edges(SEXP node_count, SEXP edges, SEXP settings) {
  const Call call(settings);
  const auto nodes = cpp11::as_cpp<std::uint32_t>(node_count);
  const EdgeColumns given(edges);
  return describe_graph(call.make<pottsbp_graph>([&](auto graph, auto error) {
    return pottsbp_graph_from_edges(nodes, given.sources.size(), given.sources.data(),
                                    given.targets.data(), given.weights, call.options(), graph,
                                    error);
  }));
}

cpp11::sexp graph_from_rows(SEXP rows, SEXP settings) {
  const Call call(settings);
  const SparseRows given(rows);
  return describe_graph(call.make<pottsbp_graph>([&](auto graph, auto error) {
    return pottsbp_graph_from_csr(given.count(), given.offsets.data(), given.columns.data(),
                                  given.values, call.options(), graph, error);
  }));
}

// The C interface reads no files, so this calls the command's own reader.
cpp11::sexp graph_from_file(SEXP path, SEXP file, SEXP settings) {
  const Call call(settings);
  const std::string name = to_path(path);
  ReadOptions options = read_options(file);
  options.duplicates = call.options()->duplicates;
  options.stop = call.options()->solving.stop;
  GraphFile read;
  call.run_parallel([&] { read = read_graph(name, options); });
  return named_list({"pointer"_nm = to_pointer(Owned<pottsbp_graph>(new pottsbp_graph{read.graph})),
                     "self_loops"_nm = static_cast<double>(read.report.self_loops_dropped),
                     "repeats"_nm = static_cast<double>(read.report.duplicates_merged),
                     "nodes"_nm = to_strings(read.names), "notes"_nm = read.report.notes,
                     "warnings"_nm = read.report.warnings});
}

cpp11::sexp free_graph(SEXP graph) {
  pottsbp_graph_free(from_pointer<pottsbp_graph>(graph));
  R_ClearExternalPtr(graph);
  return R_NilValue;
}

}  // namespace pottsbp::r
