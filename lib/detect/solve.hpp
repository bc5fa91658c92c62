// Whole solves, for options that are checked. Call them inside workers.execute().
#pragma once

#include <functional>

#include "detect/choice.hpp"
#include "detect/locality.hpp"

namespace pottsbp {

// Makes a result of what `find` gives. The solve holds `bytes_beside` the graph.
Result solve_with(Workers& workers, const Graph& graph, const Options& options, double bytes_beside,
                  const std::function<Choice(const Search&)>& find);

// It ignores any features.
Result search_by_edges(Workers& workers, const Graph& graph, const Options& options);

}  // namespace pottsbp
