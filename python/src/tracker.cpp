#include "pottsbp/tracker.hpp"

#include <utility>

#include "bindings.hpp"
#include "call.hpp"
#include "io/state/state_file.hpp"

namespace pottsbp::python {
namespace {

// A signal may end a call whose update has gone through, so the caller needs to count them.
struct CountedTracker {
  Tracker tracker;
  std::uint64_t updates = 0;
};

// The edges of a small graph, between the tracker's nodes.
struct Edges {
  Edges(const Graph& graph, const Column<NodeId>& ids) {
    if (ids.size() != graph.node_count()) throw OptionError("each node needs an id");
    for (NodeId node = 0; node < graph.node_count(); ++node) {
      for (auto entry = graph.offsets()[node]; entry < graph.offsets()[node + 1]; ++entry) {
        if (graph.neighbors()[entry] < node) continue;
        ends.push_back({ids(node), ids(graph.neighbors()[entry])});
        if (graph.weighted()) weights.push_back(graph.weights()[entry]);
      }
    }
  }

  std::vector<Edge> ends;
  std::vector<double> weights;
};

template <typename Work>
auto run_update(std::string_view duplicates, Threads threads, const Work& work) {
  Call call;
  const UpdateOptions options{parse_duplicates(duplicates), usable_threads(threads), call.stop()};
  std::optional<decltype(work(options))> result;
  call.run_parallel(threads, [&] { result = work(options); });
  return std::move(*result);
}

template <typename Work>
nb::list counted_update(CountedTracker& self, std::string_view duplicates, Threads threads,
                        const Work& work) {
  const std::vector<Change> changes =
      run_update(duplicates, threads, [&](const UpdateOptions& options) {
        std::vector<Change> made = work(options);
        ++self.updates;
        return made;
      });
  nb::list rows;
  for (const Change& change : changes) {
    rows.append(nb::make_tuple(change.level, change.community, to_string(change.kind), change.size,
                               change.joined, change.left, change.others));
  }
  return rows;
}

CountedTracker start_tracker(const Graph& graph, const Result& result, Options options) {
  return run_update("auto", options.threads, [&](const UpdateOptions& own) {
    options.threads = own.threads;
    return CountedTracker{{graph, result, options}};
  });
}

nb::list update(CountedTracker& self, const Edges& added, const Edges& removed, NodeId new_nodes,
                std::string_view duplicates, Threads threads) {
  return counted_update(self, duplicates, threads, [&](const UpdateOptions& options) {
    return self.tracker.update({added.ends, added.weights, removed.ends, new_nodes}, options);
  });
}

nb::list update_to(CountedTracker& self, const Graph& graph, const Column<NodeId>& ids,
                   Threads threads) {
  return counted_update(self, "auto", threads, [&](const UpdateOptions& options) {
    return self.tracker.update_to(graph, span_of(ids), options);
  });
}

std::optional<std::pair<NodeId, NodeId>> first_missing(const CountedTracker& self,
                                                       const Edges& edges) {
  for (const auto [one, other] : edges.ends) {
    if (!self.tracker.has_edge(one, other)) return std::pair(one, other);
  }
  return std::nullopt;
}

std::pair<Graph, Result> snapshot(const CountedTracker& self, Threads threads) {
  return run_update("auto", threads, [&](const UpdateOptions& options) {
    return std::pair(self.tracker.graph(), self.tracker.result(options));
  });
}

void save(const CountedTracker& self, const nb::bytes& path, const std::vector<std::string>& names,
          bool numeric_names, ReadOptions reading, std::string_view duplicates, Threads threads) {
  const std::string name(path.c_str(), path.size());
  run_update(duplicates, threads, [&](const UpdateOptions& options) {
    OutputFile file(name, {}, options.stop);
    reading.duplicates = options.duplicates;
    io::save_state(file, self.tracker, NodeNames(names), reading, numeric_names);
    file.commit();
    return true;
  });
}

nb::tuple load(const nb::bytes& path, Threads threads) {
  const std::string name(path.c_str(), path.size());
  auto [file, numeric_names] = run_update("auto", threads, [&](const UpdateOptions& options) {
    return io::load_state(name, options.stop);
  });
  return nb::make_tuple(
      CountedTracker{std::move(file.tracker)}, file.names, numeric_names, file.reading,
      words_for_duplicates().at(static_cast<std::size_t>(file.reading.duplicates)));
}

nb::list describe(const Graph& graph, const Result& result, std::optional<std::uint32_t> level,
                  Threads threads) {
  nb::list rows;
  for (const Community& row : run_update("auto", threads, [&](const UpdateOptions& /*options*/) {
         return describe_communities(graph, result, level);
       })) {
    rows.append(nb::make_tuple(row.number, row.size, row.inner_weight, row.cut_weight, row.density,
                               row.conductance, row.mean_confidence, row.parent,
                               row.central_members));
  }
  return rows;
}

}  // namespace

void bind_tracker(nb::module_& module) {
  using Level = std::optional<std::uint32_t>;
  const auto threads = nb::arg("threads").none();
  const auto level = nb::arg("level").none();
  nb::class_<Edges>(module, "Edges").def(nb::init<const Graph&, const Column<NodeId>&>());
  nb::class_<CountedTracker>(module, "Tracker")
      .def_ro("updates", &CountedTracker::updates)
      .def_prop_ro("edge_count",
                   [](const CountedTracker& self) { return self.tracker.edge_count(); })
      .def_prop_ro("weighted", [](const CountedTracker& self) { return self.tracker.weighted(); })
      .def_prop_ro("options", [](const CountedTracker& self) { return self.tracker.options(); })
      .def("first_missing", first_missing)
      .def("update", update, nb::arg("added"), nb::arg("removed"), nb::arg("new_nodes"),
           nb::arg("duplicates"), threads)
      .def("update_to", update_to, nb::arg("graph"), nb::arg("ids"), threads)
      .def(
          "community_of",
          [](const CountedTracker& self, NodeId node, Level at) {
            return self.tracker.community_of(node, at);
          },
          nb::arg("node"), level)
      .def(
          "members",
          [](const CountedTracker& self, CommunityId number, Level at) {
            return self.tracker.members(number, at);
          },
          nb::arg("community"), level)
      .def("snapshot", snapshot, threads)
      .def("save", save, nb::arg("path"), nb::arg("names"), nb::arg("numeric_names"),
           nb::arg("reading"), nb::arg("duplicates"), threads);
  module.def("start_tracker", start_tracker);
  module.def("load_tracker", load, nb::arg("path"), threads);
  module.def("describe_communities", describe, nb::arg("graph"), nb::arg("result"), level, threads);
}

}  // namespace pottsbp::python
