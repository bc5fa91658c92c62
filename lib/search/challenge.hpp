#pragma once

#include "search/verdict.hpp"

namespace pottsbp {

// What was found, and the network under whose model it was.
struct Outcome {
  Network network;
  Finding finding;
};

// Where the groups themselves explain the nodes' degrees or mean weights, searches again without
// correcting for those, and returns the outcome with more evidence.
Outcome challenge_with_plain_model(Context& context, const Request& request, Outcome best);

}  // namespace pottsbp
