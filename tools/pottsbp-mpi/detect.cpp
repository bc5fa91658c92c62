#include "detect.hpp"

#include <fmt/ranges.h>

#include <chrono>
#include <memory>
#include <optional>
#include <string>
#include <vector>

#include "detect/option_table.hpp"
#include "frontend/arguments.hpp"
#include "frontend/interrupt.hpp"
#include "frontend/outputs.hpp"
#include "mpi/files/read.hpp"
#include "mpi/files/write.hpp"
#include "mpi/options.hpp"
#include "mpi/solve.hpp"
#include "totals.hpp"

namespace pottsbp::cli {
namespace {

struct SharedArguments {
  DetectArguments detect;
  std::string checkpoint;
};

std::vector<std::string> unsupported_flags() {
  std::vector<std::string> flags{"--report", "--communities", "--save",
                                 "--member", "--features",    "--sides"};
  for_each_option([&](auto /*field*/, const OptionInfo& info) {
    // A choice is refused by its value.
    if (!info.needs_one_machine.empty() && !info.value_name.empty()) flags.push_back(info.flag());
  });
  return flags;
}

void refuse_unsupported_flags(const Command& command, const DetectArguments& arguments) {
  const auto refuse = [](const std::string& what) {
    throw OptionError(what + " is not supported across ranks; pottsbp detect has it");
  };
  if (arguments.options.schedule == Schedule::paper) refuse("--schedule paper");
  for (const std::string& flag : unsupported_flags()) {
    if (command.given(flag)) refuse(flag);
  }
  if (format_by_extension(arguments.output) == Format::graphml) refuse("GraphML as --output");
}

// The phases of one run, on each rank. Only the root has outputs, and speaks.
class SharedDetection {
 public:
  SharedDetection(mpi::Communicator& comm, const SharedArguments& arguments)
      : comm_(comm),
        arguments_(arguments.detect),
        checkpoint_(arguments.checkpoint),
        console_(arguments_.common.quiet),
        options_(mpi::agree_on_options(comm, solver_options())),
        reading_(arguments_.reading),
        tables_(comm, names_, part_.result) {
    reading_.stop = options_.stop;
    if (!comm.is_root()) console_.mute();
  }

  void run() {
    std::optional<Outputs> outputs;
    if (comm_.is_root()) outputs = open_outputs();
    mpi::prepare_checkpoint(comm_, checkpoint_);
    Workers workers(options_.threads, options_.numa);
    workers.execute([&] {
      read_and_solve(workers);
      totals_.tally = gather_tally(comm_, part_.result);
      console_.show_status("Writing");
      if (outputs) outputs->write();
      tables_.finish();
    });
    const std::uint64_t guarded_names = comm_.total(count_guarded_names(arguments_, names_));
    if (!comm_.is_root()) return;
    if (part_.resumed_sweeps > 0) {
      console_.say("Resumed from " + checkpoint_ + ", after " +
                   counted(part_.resumed_sweeps, "sweep") + ".");
    }
    say_what_was_found(console_, options_, part_.result, totals_.tally);
    warn_about_outputs(console_, arguments_, guarded_names);
  }

 private:
  Options solver_options() {
    Options options = arguments_.options;
    options.threads = arguments_.common.threads;
    options.stop = interrupt_token();
    options.progress = [this](const Progress& progress) {
      console_.show_progress(progress, options_.tolerance);
    };
    return options;
  }

  Outputs open_outputs() {
    using Table = mpi::TableWriter::Table;
    std::vector<std::string> inputs = mpi::input_paths(arguments_.graph);
    inputs.push_back(arguments_.pin);
    inputs.push_back(arguments_.init);
    Outputs outputs(inputs);
    outputs.add(arguments_.output, [&](OutputFile& file) { tables_.write(file, Table::labels); });
    outputs.add(arguments_.marginals,
                [&](OutputFile& file) { tables_.write(file, Table::marginals); });
    outputs.add(arguments_.levels, [&](OutputFile& file) { tables_.write(file, Table::levels); });
    outputs.add(arguments_.summary,
                [&](OutputFile& file) { file.write(shared_summary(options_, part_, totals_)); });
    return outputs;
  }

  void read_and_solve(Workers& workers) {
    using Clock = std::chrono::steady_clock;
    const auto start = Clock::now();
    console_.show_status("Reading " + arguments_.graph);
    const mpi::FileShare input = mpi::read_share(comm_, arguments_.graph, reading_);
    totals_ = {.tally = {},
               .weighted = input.graph.weighted,
               .read_seconds = std::chrono::duration<double>(Clock::now() - start).count(),
               .ranks = comm_.size()};
    say_what_was_read(console_, arguments_.graph, input.graph.node_count, input.graph.edge_count,
                      input.report);
    names_ = input.names;
    const mpi::Priors priors = read_priors();
    console_.show_status("Solving");
    part_ = mpi::solve(comm_, workers, input.graph, options_, priors, checkpoint_);
  }

  mpi::Priors read_priors() {
    const ReadOptions table = table_options(reading_, arguments_.label_columns);
    mpi::Priors priors;
    if (!arguments_.pin.empty()) {
      io::PinFile file = mpi::read_own_pins(comm_, arguments_.pin, names_, table);
      warn_about(console_, arguments_.pin, file.warnings);
      priors.pins = std::move(file.pins);
    }
    if (arguments_.init.empty()) return priors;
    WarmStart start = mpi::read_own_warm_start(comm_, arguments_.init, names_, table);
    const std::uint64_t known = comm_.total(start.assignments.size());
    say_warm_start(console_, arguments_.init, known, start);
    priors.init = std::move(start.assignments);
    return priors;
  }

  mpi::Communicator& comm_;
  const DetectArguments& arguments_;
  const std::string& checkpoint_;
  Console console_;
  Options options_;
  ReadOptions reading_;
  NodeNames names_;
  mpi::ResultPart part_;
  RunTotals totals_;
  mpi::TableWriter tables_;
};

}  // namespace

void add_shared_detect(Command& parent) {
  Command command = parent.subcommand(
      "detect",
      fmt::format("Find the communities of a graph that no rank holds whole. GRAPH is a .pbp file, "
                  "an edge list with integer ids, or a folder of such lists, which all ranks can "
                  "open. The outputs and flags are those of pottsbp detect; --threads and "
                  "--memory-limit are for each rank. Not supported: other formats, standard input, "
                  "GraphML output, --schedule paper, --bipartite, {}.",
                  fmt::join(unsupported_flags(), ", ")));
  command.examples(
      "mpirun -n 4 pottsbp-mpi detect graph.pbp -o labels.tsv\n"
      "srun pottsbp-mpi detect parts/ -o labels.tsv.zst --levels levels.tsv.zst --checkpoint "
      "state/");
  const auto arguments = std::make_shared<SharedArguments>();
  add_detect_arguments(command, arguments->detect);
  command.heading("Across ranks");
  command.text("--checkpoint", "DIR", arguments->checkpoint,
               "Save the run's state in this folder, and resume from what it holds");
  command.action([command, arguments] {
    mpi::Communicator comm(MPI_COMM_WORLD);
    comm.run([&] {
      refuse_unsupported_flags(command, arguments->detect);
      check_flags(arguments->detect.options);
      SharedDetection(comm, *arguments).run();
    });
  });
}

}  // namespace pottsbp::cli
