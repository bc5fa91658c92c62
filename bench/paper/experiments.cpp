// The experiments of Hastings (2006), as TSV on standard output, for bench/paper_figures.py.
#include <tbb/parallel_for.h>

#include <cmath>
#include <cstdio>
#include <ctime>
#include <exception>
#include <string>
#include <vector>

#include "detect/workbench.hpp"
#include "pottsbp/detect.hpp"
#include "pottsbp/generate.hpp"
#include "pottsbp/score.hpp"
#include "solver/paper_schedule.hpp"

namespace pottsbp {
namespace {

Options as_in_paper(const FourGroupsOptions& test, std::uint64_t iterations) {
  return {.q = 4,
          .seed = test.seed,
          .threads = 1,
          .model = Model::uniform,
          .schedule = Schedule::paper,
          .p_in = test.z_in / 31,
          .p_out = (test.z - test.z_in) / 96,
          .iterations = iterations};
}

// The start's noise is no option of detect(), so this calls the schedule itself.
Labels labels_from_noise(const Graph& graph, const Options& options, double noise) {
  Workers workers(1, Numa::off);
  Labels labels;
  workers.execute([&] {
    Workbench bench(workers, graph, options);
    const Instance instance = bench.instance();
    RunState start{random_rows(instance, 4, noise, options.seed),
                   with_given_values(instance, neutral_model(instance.network, 4)), true};
    const RunPlan plan = plan_run(instance.request, Phase::paper_schedule);
    labels = most_probable_labels(
        instance, run_paper_schedule(instance, std::move(start), plan, options.seed, noise).rows);
  });
  return labels;
}

Labels labels_on_curve(const std::string& curve, const FourGroupsOptions& test,
                       const Graph& graph) {
  Options options = as_in_paper(test, 100'000);
  if (curve.starts_with("noise_")) {
    return labels_from_noise(graph, options, std::stod(curve.substr(curve.find('_') + 1)));
  }
  if (curve == "bp_10k") {
    options.iterations = 10'000;
  } else if (curve == "bp_50k") {
    options.iterations = 50'000;
  } else if (curve == "bp_100k_fixed") {
    options.p_in = options.p_out = std::nullopt;
    options.j = std::log(6);
    options.j_prime = std::log(1e-10) / graph.node_count();
  } else if (curve == "mean_field_100k") {
    options.method = Method::mean_field;
  } else if (curve == "default" || curve == "default_q") {
    options = {.seed = test.seed, .threads = 1};
    if (curve == "default_q") options.q = 4;
  } else if (curve != "bp_100k") {
    throw OptionError("there is no curve " + curve);
  }
  return detect(graph, options).labels;
}

// Newman's accuracy on each graph.
void run_four_groups(const std::string& curve, double z, double z_in, std::size_t graphs) {
  std::vector<double> accuracies(graphs);
  tbb::parallel_for(std::size_t{0}, graphs, [&](std::size_t index) {
    const FourGroupsOptions test{.z = z, .z_in = z_in, .seed = index + 1};
    const LabeledGraph truth = generate_four_groups(test);
    accuracies[index] = newman_accuracy(labels_on_curve(curve, test, truth.graph), truth.labels);
  });
  std::puts("accuracy");
  for (const double accuracy : accuracies) std::printf("%.6f\n", accuracy);
}

// The work until convergence on four planted groups, with the true couplings on the paper's
// schedule and with learned ones in sweeps.
void run_scaling(const std::string& schedule, NodeId nodes, double z, std::size_t graphs) {
  constexpr double ratio = 1.0 / 9;  // Three quarters of the edges stay inside.
  std::puts("updates_per_edge\tseconds\taccuracy");
  for (std::uint64_t seed = 1; seed <= graphs; ++seed) {
    const LabeledGraph truth =
        generate_planted({.nodes = nodes, .mean_degree = z, .ratio = ratio, .seed = seed});
    Options options{.q = 4, .seed = seed, .threads = 1};
    if (schedule == "paper") {
      options.model = Model::uniform;
      options.schedule = Schedule::paper;
      options.p_in = 3 * z / nodes;
      options.p_out = 3 * z / nodes * ratio;
    }
    const std::clock_t start = std::clock();
    const Result result = detect(truth.graph, options);
    const auto entries = static_cast<double>(truth.graph.neighbors().size());
    std::printf("%.2f\t%.6f\t%.4f\n",
                static_cast<double>(result.statistics.message_updates) / entries,
                static_cast<double>(std::clock() - start) / CLOCKS_PER_SEC,
                best_match_accuracy(result.labels, truth.labels));
  }
}

}  // namespace
}  // namespace pottsbp

int main(int count, char** values) {
  const std::vector<std::string> words(values + 1, values + count);
  try {
    if (words.size() == 5 && words[0] == "four-groups") {
      pottsbp::run_four_groups(words[1], std::stod(words[2]), std::stod(words[3]),
                               std::stoul(words[4]));
    } else if (words.size() == 5 && words[0] == "scaling") {
      pottsbp::run_scaling(words[1], static_cast<pottsbp::NodeId>(std::stoul(words[2])),
                           std::stod(words[3]), std::stoul(words[4]));
    } else {
      std::fputs(
          "usage: paper_experiments four-groups CURVE Z Z_IN GRAPHS\n"
          "       paper_experiments scaling paper|sweep NODES Z GRAPHS\n",
          stderr);
      return 2;
    }
  } catch (const std::exception& error) {
    std::fprintf(stderr, "paper_experiments: %s\n", error.what());
    return 1;
  }
}
