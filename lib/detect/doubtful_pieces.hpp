#pragma once

#include "solver/belief_rows.hpp"

namespace pottsbp {

// A lone node, or a doubtful piece that is cut off from the rest of its group, is no community by
// itself. Each of its nodes joins the likeliest label of its neighbours, and its beliefs become
// those given that it has no likelier one. `pieces` are the connected parts of the labels, each
// named after one of its nodes, and stay connected.
void reattach_doubtful_pieces(const Instance& instance, Labels& pieces, BeliefRows& rows,
                              Labels& labels);

}  // namespace pottsbp
