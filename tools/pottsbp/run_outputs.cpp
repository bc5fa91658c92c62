#include "run_outputs.hpp"

#include <filesystem>

#include "frontend/verdict.hpp"
#include "io/output/write_result.hpp"
#include "pottsbp/report.hpp"

namespace pottsbp::cli {

void add_run_outputs(Outputs& outputs, const DetectArguments& arguments, FinishedRun& run,
                     const std::string& state) {
  outputs.add(arguments.output, [&](OutputFile& file) {
    io::write_labels(file, run.graph, run.names, run.result, arguments.sides);
  });
  outputs.add(arguments.marginals, [&](OutputFile& file) {
    io::write_marginals(file, run.names, run.result, arguments.sides);
  });
  outputs.add(arguments.levels, [&](OutputFile& file) {
    io::write_levels(file, run.names, run.result, arguments.sides);
  });
  outputs.add(arguments.report, [&run, &arguments](OutputFile& file) {
    // A page is passed around, so it names the graph without the user's folders.
    const std::string title = std::filesystem::path(input_name(arguments.graph)).filename();
    file.write(report_html(run.graph, run.names, run.options, run.result, title));
  });
  outputs.add(arguments.communities, [&run](OutputFile& file) {
    write_communities(file, run.names, describe_communities(run.graph, run.result));
  });
  const auto save = [&run](OutputFile& file) {
    Stopwatch watch;
    run.write_state(file);
    file.finish();
    run.more_summary["seconds"]["save"] = watch.lap();
  };
  outputs.add(arguments.save, save, state);
  outputs.add(arguments.summary, [&run](OutputFile& file) {
    auto summary = nlohmann::ordered_json::parse(
        summary_json(run.graph, run.options, run.result, run.read_seconds));
    summary.merge_patch(run.more_summary);
    file.write(summary.dump(2) + '\n');
  });
}

void say_outcome(const Console& console, const DetectArguments& arguments, const FinishedRun& run) {
  say_what_was_found(console, run.options, run.result,
                     tally(run.result.labels, run.result.confidence));
  warn_about_outputs(console, arguments, count_guarded_names(arguments, run.names));
}

}  // namespace pottsbp::cli
