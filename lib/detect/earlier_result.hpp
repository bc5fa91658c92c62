#pragma once

#include "detect/choice.hpp"

namespace pottsbp {

// Throws OptionError unless the hierarchy is that of this graph.
void check_graph_of_result(const Adjacency& graph, const Hierarchy& hierarchy);

// The communities and the tree of an earlier result. Throws OptionError unless it is whole, and
// that of the instance's graph.
Choice choice_of_result(const Instance& instance, const Result& earlier);

}  // namespace pottsbp
