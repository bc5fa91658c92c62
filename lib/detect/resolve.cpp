#include "detect/resolve.hpp"

#include <algorithm>
#include <cmath>
#include <map>
#include <numeric>

#include "kernel/dispatch.hpp"

namespace pottsbp {
namespace {

void resolve_couplings(const Options& options, Request& request) {
  request.j = options.j;
  if (options.j_prime) request.repulsion = -*options.j_prime;
  if (!options.p_in || !options.p_out) return;
  // Hastings's equation 3.
  const double odds = *options.p_in * (1 - *options.p_out) / ((1 - *options.p_in) * *options.p_out);
  request.j = std::clamp<double>(std::log(odds), min_coupling, max_coupling);
  request.repulsion = std::clamp<double>(std::log1p(-*options.p_out) - std::log1p(-*options.p_in),
                                         min_coupling, max_coupling);
}

// Groups are numbered as they first appear. An assignment to a node from `nodes` up only numbers
// its group.
void resolve_assignments(const Options& options, NodeId nodes, Request& request) {
  std::map<CommunityId, CommunityId> groups;
  const auto spread = [&](const std::vector<Assignment>& assignments) {
    Labels labels(assignments.empty() ? 0 : nodes, no_group);
    for (const Assignment& assignment : assignments) {
      const auto [entry, added] = groups.try_emplace(assignment.community, request.numbers.size());
      if (added) request.numbers.push_back(assignment.community);
      if (assignment.node < nodes) labels[assignment.node] = entry->second;
    }
    return labels;
  };
  Pins& pins = request.pins;
  pins.labels = spread(options.pins);
  pins.groups = static_cast<std::uint32_t>(request.numbers.size());
  for (const CommunityId group : pins.labels) pins.flags.push_back(group != no_group ? 1 : 0);
  request.warm = spread(options.init);
  request.starts_warm = !options.init.empty();
}

// The pinned groups come first, and the others in the caller's order.
std::vector<double> shares_by_group(const std::vector<double>& sizes, const Request& request) {
  std::vector<double> shares;
  std::vector<bool> pinned(sizes.size());
  for (CommunityId group = 0; group < request.pins.groups; ++group) {
    shares.push_back(sizes[request.numbers[group]]);
    pinned[request.numbers[group]] = true;
  }
  for (CommunityId number = 0; number < sizes.size(); ++number) {
    if (!pinned[number]) shares.push_back(sizes[number]);
  }
  // In two steps, since the sum of the sizes may overflow.
  const double largest = *std::max_element(sizes.begin(), sizes.end());
  for (double& share : shares) share /= largest;
  const double sum = std::accumulate(shares.begin(), shares.end(), 0.0);
  for (double& share : shares) share /= sum;
  return shares;
}

}  // namespace

Request resolve(const Options& options, NodeId own_nodes, std::uint64_t all_nodes) {
  Request request;
  if (options.q) request.groups = std::clamp<std::uint64_t>(all_nodes, 1, *options.q);
  request.max_groups = options.max_q;
  if (options.resolution != 1.0) request.resolution = options.resolution;
  request.level = options.level;
  request.max_size = options.max_size;
  request.min_size = options.min_size;
  request.restarts = options.restarts;
  request.seed = options.seed;
  request.model = options.model;
  request.method = options.method;
  request.schedule = options.schedule;
  request.damping = options.damping;
  request.max_sweeps = options.max_sweeps;
  request.tolerance = options.tolerance;
  request.iterations = options.iterations;
  request.node_updates = options.node_updates;
  request.simd = kernel::choose_simd(options.simd);
  request.narrow_simd = kernel::choose_narrow_simd(options.simd);
  request.deterministic = options.deterministic;
  resolve_couplings(options, request);
  resolve_assignments(options, own_nodes, request);
  if (!options.group_sizes.empty()) {
    request.shares = shares_by_group(options.group_sizes, request);
    request.groups = request.shares.size();
  }
  return request;
}

}  // namespace pottsbp
