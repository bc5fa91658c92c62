#include "suite.hpp"

#include <fmt/format.h>

#include <algorithm>

#include "kernel/dispatch.hpp"

namespace pottsbp::bench {
namespace {

// Half of the edges or more lie inside the groups.
PlantedOptions planted_with(std::uint32_t groups, NodeId nodes) {
  if (groups <= 4) return {.nodes = nodes, .q = groups, .mean_degree = 16, .ratio = 0.2};
  return {.nodes = nodes, .q = groups, .mean_degree = 20, .ratio = 0.96 / groups};
}

std::string name_of(const std::string& family, const Case& setup) {
  std::string name = family + '/' + setup.workload->name();
  if (setup.q) name += fmt::format("/q:{}", *setup.q);
  if (setup.simd != Simd::automatic) name += fmt::format("/{}", to_string(setup.simd));
  if (setup.method != Method::bp) name += fmt::format("/{}", to_string(setup.method));
  if (setup.deterministic) name += "/deterministic";
  return name + fmt::format("/threads:{}", setup.threads);
}

template <typename Field, typename Value>
Case with(Case setup, Field Case::*field, Value value) {
  setup.*field = value;
  return setup;
}

}  // namespace

Suite::Suite(Settings settings, Tracker& tracker)
    : settings_(std::move(settings)), tracker_(tracker) {
  add_sweeps();
  add_phases();
  add_sharing();
  add_ceilings();
}

Case Suite::base(std::uint32_t groups, NodeId nodes) {
  const auto entry = settings_.graph.empty()
                         ? workloads_.try_emplace({groups, nodes}, planted_with(groups, nodes))
                         : workloads_.try_emplace({0, 0}, settings_.graph);
  return {.workload = &entry.first->second, .q = groups, .threads = settings_.threads.back()};
}

Case Suite::many_groups() {
  return with(base(std::max(100U, settings_.nodes / 1000), settings_.nodes), &Case::q,
              std::nullopt);
}

std::string Suite::add(const std::string& family, Timer timer, const Case& setup) {
  std::string name = name_of(family, setup);
  tracker_.add(name, [=](benchmark::State& state) { return timer(state, setup); });
  return name;
}

void Suite::add_by_threads(const std::string& family, Timer timer, Case setup) {
  const std::uint32_t fewest = settings_.threads.front();
  const std::string first = add(family, timer, with(setup, &Case::threads, fewest));
  for (const std::uint32_t threads : settings_.threads) {
    if (threads == fewest) continue;
    setup.threads = threads;
    tracker_.compare_threads(fmt::format("Speed over that at threads:{}, and efficiency", fewest),
                             add(family, timer, setup), first,
                             static_cast<double>(threads) / fewest);
  }
}

// The yardstick is the gather pass at its best, which a narrower instruction set may give.
void Suite::add_with_yardstick(const Case& setup) {
  const std::string sweep = add("sweep", time_sweeps, setup);
  std::vector<std::string> gathers;
  for (const Simd simd : kernel::supported_simd()) {
    gathers.push_back(add("gather", time_gather, with(setup, &Case::simd, simd)));
  }
  tracker_.compare("Sweep over the fastest gather pass, in updates a second", sweep, gathers);
}

void Suite::add_deterministic(const std::string& family, Timer timer, Case setup) {
  const std::string usual = add(family, timer, setup);
  setup.deterministic = true;
  tracker_.compare("Deterministic speed over the default's", add(family, timer, setup), {usual});
}

void Suite::add_sweeps() {
  const NodeId nodes = settings_.nodes;
  const Simd widest = kernel::choose_simd(Simd::automatic);
  const auto dense = [&](std::uint32_t groups, NodeId size) {
    return with(base(groups, size), &Case::simd, widest);
  };
  for (const std::uint32_t groups : {4U, 16U}) {
    const Case setup = dense(groups, nodes);
    add_with_yardstick(setup);
    add_by_threads("sweep", time_sweeps, setup);
    add_by_threads("gather", time_gather, setup);
    for (const Simd simd : kernel::supported_simd()) {
      add("sweep", time_sweeps, with(setup, &Case::simd, simd));
    }
    add("sweep", time_sweeps, with(setup, &Case::method, Method::mean_field));
    add_deterministic("sweep", time_sweeps, setup);
  }
  add("sweep", time_sweeps, dense(2, nodes));
  add_with_yardstick(dense(8, nodes));
  add_with_yardstick(dense(64, nodes / 4));  // As much memory as q = 16.
  for (const NodeId size : {nodes / 100, nodes / 10}) {
    if (settings_.graph.empty() && size >= 1000) add_with_yardstick(dense(4, size));
  }
  add_by_threads("sparse_sweep", time_sweeps, with(many_groups(), &Case::simd, widest));
}

void Suite::add_phases() {
  const Case four = base(4, settings_.nodes);
  const Case sixteen = base(16, settings_.nodes);
  const Case graph_only = with(four, &Case::q, std::nullopt);
  add_by_threads("build", time_build, graph_only);
  add_by_threads("read_text", time_text_read, graph_only);
  add_by_threads("read_binary", time_binary_read, graph_only);

  add_by_threads("solve", time_solve, four);
  add_deterministic("solve", time_solve, four);
  add("solve", time_solve, sixteen);
  if (!settings_.graph.empty()) return add_by_threads("search", time_solve, graph_only);
  add_by_threads("search/planted:4", time_solve, graph_only);
  add("search/planted:16", time_solve, with(sixteen, &Case::q, std::nullopt));
  add_by_threads("search/planted:many", time_solve, many_groups());
}

void Suite::add_ceilings() {
  Case setup = with(base(4, settings_.nodes), &Case::q, std::nullopt);
  setup.threads = 64;
  for (const Format format : {Format::binary, Format::edge_list}) {
    const auto estimate = [setup, format](benchmark::State& state) {
      estimate_ceiling(state, setup, format);
      return 0.0;
    };
    tracker_.add(name_of(format == Format::binary ? "ceiling_binary" : "ceiling_text", setup),
                 estimate, /*once=*/true);
  }
}

void Suite::add_sharing() {
  constexpr std::uint32_t threads = 64;
  constexpr std::uint32_t domains = 8;
  const Case four = base(4, settings_.nodes);
  for (Case setup :
       {four, base(16, settings_.nodes), many_groups(), with(four, &Case::deterministic, true)}) {
    setup.threads = threads;
    const auto count = [setup](benchmark::State& state) {
      count_sharing(state, setup, domains);
      return 0.0;
    };
    const std::string name = name_of(setup.q ? "sharing" : "sparse_sharing", setup);
    tracker_.add(fmt::format("{}/domains:{}", name, domains), count, /*once=*/true);
  }
}

}  // namespace pottsbp::bench
