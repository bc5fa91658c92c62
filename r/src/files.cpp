// Files of graphs and trackers. The C interface has none, so this calls what the command calls.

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

Format format_named(const std::string& name) {
  if (name.empty()) return Format::automatic;
  std::vector<std::string> names;
  for (int format = 0; format <= static_cast<int>(Format::dimacs); ++format) {
    names.emplace_back(to_string(static_cast<Format>(format)));
  }
  return static_cast<Format>(parse_word(name, names));
}

// `file` has some of the fields that graph_file() gives in R.
ReadOptions read_options(const Call& call, const cpp11::list& file) {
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
                      .duplicates = call.options()->duplicates,
                      .header = flag("header"),
                      .delimiter = letter("delimiter"),
                      .decimal = letter("decimal"),
                      .encoding = text("encoding"),
                      .member = text("member"),
                      .stop = call.options()->solving.stop,
                      .bipartite = flag("bipartite").value_or(false)};
  const std::string format = text("format");
  check(as_step([&] { options.format = format_named(format); }));
  return options;
}

template <typename Named>
cpp11::sexp columns_of(const Named& named) {
  return named_list({"source_column"_nm = named.source_column,
                     "target_column"_nm = named.target_column,
                     "weight_column"_nm = named.weight_column});
}

}  // namespace

cpp11::sexp graph_from_file(SEXP path, SEXP file, SEXP settings) {
  const Call call(settings);
  const std::string name = to_path(path);
  const ReadOptions options = read_options(call, file);
  GraphFile read;
  call.run_parallel([&] { read = read_graph(name, options); });
  return named_list({"pointer"_nm = to_pointer(Owned<pottsbp_graph>(new pottsbp_graph{read.graph})),
                     "self_loops"_nm = static_cast<double>(read.report.self_loops_dropped),
                     "repeats"_nm = static_cast<double>(read.report.duplicates_merged),
                     "nodes"_nm = to_strings(read.names), "notes"_nm = read.report.notes,
                     "warnings"_nm = read.report.warnings, "columns"_nm = columns_of(read.report)});
}

cpp11::sexp write_tracker(SEXP tracker, SEXP names, SEXP path, SEXP reading, SEXP settings) {
  const Call call(settings);
  const auto* const handle = from_pointer<pottsbp_tracker>(tracker);
  const auto texts = cpp11::as_cpp<std::vector<std::string>>(names);
  const std::string name = to_path(path);
  const ReadOptions options = read_options(call, reading);
  call.run_parallel([&] {
    OutputFile file(name, {}, options.stop);
    write_state(file, handle->tracker, NodeNames(texts), options);
    file.commit();
  });
  return R_NilValue;
}

cpp11::sexp read_tracker(SEXP path, SEXP settings) {
  const Call call(settings);
  const std::string name = to_path(path);
  Owned<pottsbp_tracker> tracker;
  NodeNames names;
  ReadOptions options;
  call.run_parallel([&] {
    StateFile state = read_state(name, call.options()->solving.stop);
    tracker.reset(new pottsbp_tracker{std::move(state.tracker)});
    names = state.names;
    options = state.reading;
  });
  const std::string duplicates =
      words_for_duplicates()[static_cast<std::size_t>(options.duplicates)];
  const cpp11::sexp reading =
      named_list({"no_weights"_nm = options.no_weights, "duplicates"_nm = duplicates,
                  "bipartite"_nm = options.bipartite, "columns"_nm = columns_of(options)});
  const cpp11::sexp pointer = to_pointer(std::move(tracker));
  R_SetExternalPtrProtected(pointer, named_list({"nodes"_nm = to_strings(names), "named"_nm = true,
                                                 "reading"_nm = reading}));
  return pointer;
}

}  // namespace pottsbp::r
