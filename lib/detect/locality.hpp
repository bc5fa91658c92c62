// Locality: the answer for a part of a graph does not depend on what it hardly touches, since such
// a part is searched as a graph of its own.
#pragma once

#include "detect/answer.hpp"
#include "search/race.hpp"

namespace pottsbp {

// A graph that is being searched. A plainer model may replace its network.
struct Search {
  [[nodiscard]] Instance instance() const { return {context, request, network}; }

  Context& context;
  const Request& request;
  Network& network;
  int depth = 0;  // The searches that it lies inside of.
};

// Searches each component by itself. Only the largest is saved and resumed.
Answer search_components(const Search& search, const Resumption& resumption = {});

// Whether any division of a set of nodes could beat chance.
bool could_have_groups(const Network& network, const GroupSums& sums);

// A community that is to be searched by itself.
struct Candidate {
  CommunityId label;
  double edges;
};

// Searches each candidate as a graph of its own, and replaces it with what is found there. One
// without structure stays as it is.
void search_inside(const Search& search, std::vector<Candidate> candidates, Answer& answer,
                   const Resumption& resumption = {});

}  // namespace pottsbp
