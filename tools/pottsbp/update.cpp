#include <fmt/ranges.h>

#include <algorithm>
#include <utility>

#include "commands.hpp"
#include "frontend/interrupt.hpp"
#include "frontend/verdict.hpp"
#include "io/names/sides.hpp"
#include "io/state/by_name.hpp"
#include "io/state/near_names.hpp"
#include "job.hpp"
#include "run_outputs.hpp"

namespace pottsbp::cli {
namespace {

struct UpdateArguments {
  DetectArguments run;  // Its graph is the state.
  std::string add;
  std::string remove;
  std::string to;
  std::string changes;
};

// What the flags leave open is as it was for the saved graph.
ReadOptions reading_of_changes(ReadOptions given, const ReadOptions& saved) {
  given.bipartite = given.bipartite || saved.bipartite;
  given.no_weights = given.no_weights || (saved.no_weights && given.weight_column.empty());
  if (given.duplicates == Duplicates::automatic) given.duplicates = saved.duplicates;
  given.stop = interrupt_token();
  return given;
}

class Update {
 public:
  Update(const UpdateArguments& arguments, Job& job, FinishedRun& run)
      : arguments_(arguments),
        job_(job),
        run_(run),
        state_(read_state(arguments.run.graph, interrupt_token())),
        reading_(reading_of_changes(arguments.run.reading, state_.reading)),
        options_{reading_.duplicates, arguments.run.common.threads, interrupt_token()} {
    run.more_summary["seconds"]["load"] = watch_.lap();
    const Tracker& tracker = state_.tracker;
    say_read(
        job.console(),
        counted(tracker.node_count(), "node") + " and " + counted(tracker.edge_count(), "edge"),
        arguments.run.graph, {"saved state"}, {});
  }

  std::vector<Change> apply() {
    std::vector<Change> changes = arguments_.to.empty() ? apply_batch() : apply_graph();
    if (arguments_.run.sides) io::require_sides(state_.names);
    if (reading_.bipartite && !state_.reading.bipartite)
      state_.reading.bipartite = io::has_sides(state_.names);
    watch_.lap();
    run_.graph = state_.tracker.graph();
    run_.names = state_.names;
    run_.options = state_.tracker.options();
    run_.result = state_.tracker.result(options_);
    run_.more_summary["seconds"]["collect"] = watch_.lap();
    run_.write_state = [this](OutputFile& file) {
      write_state(file, state_.tracker, state_.names, state_.reading);
    };
    return changes;
  }

 private:
  [[nodiscard]] GraphFile read_edges(const std::string& path, const ReadOptions& options) const {
    GraphFile file = io::read_batch(path, options, state_.reading);
    say_what_was_read(job_.console(), path, file.graph.node_count(), file.graph.edge_count(),
                      file.report);
    return file;
  }

  std::vector<Change> apply_batch() {
    io::NamedBatch batch(state_);
    if (!arguments_.remove.empty()) {
      ReadOptions ends_only = reading_;
      ends_only.weight_column.clear();
      ends_only.no_weights = true;
      ends_only.duplicates = Duplicates::automatic;
      batch.remove(read_edges(arguments_.remove, ends_only), input_name(arguments_.remove));
      if (state_.tracker.weighted())
        job_.console().say("Each of these edges is removed with all its weight.");
    }
    if (const std::string& path = arguments_.add; !path.empty())
      warn_about(job_.console(), path,
                 batch.add(read_edges(path, reading_), input_name(path), reading_.duplicates));
    NodeNames names = batch.names();
    run_.read_seconds = watch_.lap();
    job_.console().show_status("Updating");
    std::vector<Change> changes = state_.tracker.update(batch.batch(), options_);
    state_.names = std::move(names);
    return changes;
  }

  std::vector<Change> apply_graph() {
    const std::string& path = arguments_.to;
    const GraphFile file = job_.read(path, reading_, state_.reading);
    if (state_.tracker.weighted() && !file.graph.weighted() && !reading_.no_weights) {
      throw InputError(input_name(path) +
                       ": it has no weights, but the saved graph has: give --weight-column, or "
                       "--no-weights to drop them");
    }
    const std::vector<NodeId> ids = io::earlier_ids(state_.names, file.names);
    const auto kept = ids.size() - static_cast<std::size_t>(std::ranges::count(ids, new_node));
    if (kept == 0 && state_.names.size() > 0)
      warn_about(job_.console(), path,
                 {"it has none of the saved nodes, so all communities are new"});
    if (const auto doubt = io::doubt_about_new_names(state_.names, file.names, ids))
      warn_about(job_.console(), path, {*doubt});
    // The next changes are most likely in the form of this graph.
    if (!file.report.source_column.empty()) {
      state_.reading.weight_column.clear();
      state_.reading = io::with_columns_of(file.report, state_.reading);
    }
    run_.read_seconds = watch_.lap();
    job_.console().show_status("Updating");
    state_.names = file.names;
    return state_.tracker.update_to(file.graph, ids, options_);
  }

  Stopwatch watch_;
  const UpdateArguments& arguments_;
  Job& job_;
  FinishedRun& run_;
  StateFile state_;
  ReadOptions reading_;
  UpdateOptions options_;
};

// Of the level that is written.
nlohmann::ordered_json count_changes(std::span<const Change> changes, const Result& result) {
  using enum Change::Kind;
  nlohmann::ordered_json counts{{"unchanged", 0}};
  std::int64_t unchanged = result.community_count;
  for (const Change::Kind kind : {changed, created, gone, merged, split}) {
    const auto count = std::ranges::count_if(changes, [&](const Change& change) {
      return change.kind == kind && change.level == result.hierarchy.level;
    });
    counts[std::string(to_string(kind))] = count;
    unchanged -= kind != gone ? count : 0;
  }
  counts["unchanged"] = unchanged;
  return counts;
}

void run_update(const UpdateArguments& arguments) {
  Job job(arguments.run.common);
  FinishedRun run;
  std::vector<Change> changes;
  Outputs outputs({arguments.run.graph, arguments.add, arguments.remove, arguments.to});
  outputs.add(arguments.changes, [&](OutputFile& file) { write_changes(file, changes); });
  add_run_outputs(outputs, arguments.run, run, arguments.run.graph);

  job.console().show_status("Reading " + input_name(arguments.run.graph));
  Update update(arguments, job, run);
  changes = update.apply();
  const nlohmann::ordered_json counts = run.more_summary["changes"] =
      count_changes(changes, run.result);

  job.console().show_status("Writing");
  outputs.write();
  say_outcome(job.console(), arguments.run, run);
  warn_about_table(job.console(), arguments.changes, 0);
  std::vector<std::string> parts;
  for (const auto& [kind, count] : counts.items())
    parts.push_back(fmt::format("{} {}", fmt::group_digits(count.get<std::uint64_t>()), kind));
  job.console().say(fmt::format("Communities: {}.", fmt::join(parts, ", ")));
  if (arguments.run.save.empty() &&
      arguments.add.size() + arguments.remove.size() + arguments.to.size() > 0)
    job.console().say("The saved state is as it was. --save STATE keeps this update.");
}

}  // namespace

void add_update(Command& parent) {
  Command command = parent.subcommand(
      "update",
      "Change a saved graph, and let its communities follow. They keep their numbers, and those "
      "far from a small change keep their members. It has the outputs of detect. The options of "
      "the search, such as --max-size and --deterministic, come from the state.");
  command.examples(
      "pottsbp update run.state --add new.txt --remove old.txt --save run.state\n"
      "pottsbp update run.state --to today.txt --changes changes.tsv -o labels.tsv");
  const auto arguments = std::make_shared<UpdateArguments>();
  command.text("STATE", "STATE", arguments->run.graph,
               "What detect --save or update --save has written");
  add_common_arguments(command, arguments->run.common);
  command.heading("The change");
  command.file("--add", arguments->add, "Edges to add, which may bring new nodes");
  command.file("--remove", arguments->remove,
               "Edges to remove first, whatever their weight; their nodes stay");
  command.text("--to", "GRAPH", arguments->to, "A whole new graph, which replaces the saved one");
  command.exclusive("--to", "--add");
  command.exclusive("--to", "--remove");
  add_output_arguments(command, arguments->run);
  command.file("--changes", arguments->changes,
               "For each level, the communities that are new, gone, merged, split or changed");
  add_reading_arguments(command, arguments->run.reading);
  command.action([arguments] { run_update(*arguments); });
}

}  // namespace pottsbp::cli
