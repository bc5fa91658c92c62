#include "detect/check_options.hpp"

#include <algorithm>
#include <cmath>
#include <set>
#include <sstream>

#include "detect/option_table.hpp"
#include "kernel/kernel.hpp"
#include "pottsbp/error.hpp"

namespace pottsbp {
namespace {

template <typename... Parts>
void demand(bool holds, const Parts&... parts) {
  if (holds) return;
  std::ostringstream message;
  (message << ... << parts);
  throw OptionError(message.str());
}

void check_counts(const Options& options) {
  demand(options.q != 0U, "q must be at least 1, but is 0");
  demand(options.max_q != 0U, "max_q must be at least 1, but is 0");
  const std::size_t sizes = options.group_sizes.size();
  demand(sizes == 0 || options.q.value_or(sizes) == sizes, "there are ", sizes,
         " group sizes, but q is ", options.q.value_or(0));
  for (const double size : options.group_sizes) {
    demand(size > 0 && std::isfinite(size), "group sizes must be positive, but one is ", size);
  }
  const std::size_t q = options.q.value_or(sizes);
  demand(!options.max_q || q <= *options.max_q, "q is ", q, ", which is above max_q, ",
         options.max_q.value_or(0));
  demand(options.j.value_or(1) > 0 || q <= kernel::max_width, "with j <= 0, q must be at most ",
         kernel::max_width, ", but is ", q);
  if (!options.resolution) return;
  demand(*options.resolution > 0 && std::isfinite(*options.resolution),
         "resolution must be positive, but is ", *options.resolution);
  demand(q == 0,
         "resolution sets the number of communities, so it cannot go with q or group sizes");
  demand(!options.j && !options.j_prime && !options.p_in && options.schedule == Schedule::sweep,
         "resolution sets the ratio of the couplings, so it cannot go with given couplings or the "
         "paper's schedule");
}

void check_cuts(const Options& options) {
  demand(options.level != 0U, "level must be at least 1, but is 0");
  demand(options.max_size != 0U, "max_size must be at least 1, but is 0");
  const bool counted = options.q || !options.group_sizes.empty();
  demand(!options.level || (!counted && !options.resolution),
         "level sets the number of communities, so it cannot go with q, resolution or group sizes");
  demand(!options.max_size || (!counted && !options.max_q),
         "max_size adds communities, so it cannot go with q, max_q or group sizes");
  demand(options.min_size != 0U, "min_size must be at least 1, but is 0");
  demand(!options.min_size || !counted,
         "min_size joins communities, so it cannot go with q or group sizes");
  demand(options.min_size.value_or(1) <= options.max_size.value_or(no_group), "min_size is ",
         options.min_size.value_or(0), ", which is above max_size, ", options.max_size.value_or(0));
  if (!options.level && !options.max_size && !options.min_size) return;
  const char* size_name = options.max_size ? "max_size" : "min_size";
  const char* name = options.level ? "level" : size_name;
  demand(options.pins.empty(), name, " regroups nodes, so it cannot go with pins");
  const bool attract =
      options.j.value_or(1) > 0 && options.p_in.value_or(1) > options.p_out.value_or(0);
  demand(attract && options.schedule == Schedule::sweep, name,
         " cannot go with groups that avoid each other, or with the paper's schedule");
}

void check_couplings(const Options& options) {
  demand(options.p_in.has_value() == options.p_out.has_value(),
         "p_in and p_out must come together");
  if (options.p_in && options.p_out) {
    demand(!options.j && !options.j_prime, "give either p_in and p_out, or j and j_prime");
    for (const double probability : {*options.p_in, *options.p_out}) {
      demand(probability >= 0 && probability <= 1, "p_in and p_out must be in [0, 1], but one is ",
             probability);
    }
    demand(*options.p_in != *options.p_out || (*options.p_in > 0 && *options.p_in < 1),
           "p_in and p_out cannot both be ", *options.p_in);
  }
  const double j = options.j.value_or(0);
  demand(j >= min_coupling && j <= max_coupling, "j must be in [", min_coupling, ", ", max_coupling,
         "], but is ", j);
  const double j_prime = options.j_prime.value_or(0);
  demand(std::abs(j_prime) <= 1000, "j_prime must be in [-1000, 1000], but is ", j_prime);
}

void check_schedule(const Options& options) {
  const double damping = options.damping.value_or(0);
  demand(damping >= 0 && damping < 1, "damping must be in [0, 1), but is ", damping);
  demand(options.max_sweeps > 0, "max_sweeps must be at least 1, but is 0");
  demand(options.tolerance >= 0 && options.tolerance < 1, "tolerance must be in [0, 1), but is ",
         options.tolerance);
  demand(options.iterations != 0U, "iterations must be at least 1, but is 0");
  demand(options.node_updates > 0, "node_updates must be at least 1, but is 0");
  demand(options.schedule == Schedule::paper || (!options.iterations && options.node_updates == 1),
         "iterations and node_updates belong to the paper's schedule; sweeps have max_sweeps");
}

void check_assignments(std::vector<Assignment> assignments, const char* name,
                       std::uint64_t node_count) {
  std::sort(assignments.begin(), assignments.end(),
            [](const Assignment& one, const Assignment& other) { return one.node < other.node; });
  const Assignment* previous = nullptr;
  for (const Assignment& next : assignments) {
    demand(next.node < node_count, name, " name node ", next.node, ", but the graph has ",
           node_count, " nodes");
    demand(next.community < 1U << 31, name, " name community ", next.community,
           ", but the numbers must be below 2^31");
    if (previous != nullptr && previous->node == next.node) {
      demand(previous->community == next.community, name, " put node ", next.node,
             " in two communities, ", previous->community, " and ", next.community);
    }
    previous = &next;
  }
}

void check_pinned_communities(const Options& options) {
  const std::size_t q = options.q.value_or(options.group_sizes.size());
  std::set<CommunityId> communities;
  for (const Assignment& pin : options.pins) {
    communities.insert(pin.community);
    demand(options.group_sizes.empty() || pin.community < q, "a pin names community ",
           pin.community, ", but the group sizes are for communities 0 to ", q - 1);
  }
  const std::size_t most = q > 0 ? q : options.max_q.value_or(no_group);
  demand(communities.size() <= most, "the pins name ", communities.size(), " communities, but ",
         q > 0 ? "q" : "max_q", " is ", most);
}

void check_features(const Options& options, std::uint64_t node_count) {
  if (options.features.empty()) return;
  demand(options.features.node_count() == node_count, "the features have ",
         options.features.node_count(), " rows, but the graph has ", node_count, " nodes");
  demand(options.pins.empty(), "features cannot go with pins: classify takes both");
  demand(options.group_sizes.empty() && !options.j && !options.j_prime && !options.p_in &&
             options.schedule == Schedule::sweep,
         "features cannot go with group sizes, given couplings or the paper's schedule");
}

}  // namespace

void check_options(const Options& options, std::uint64_t node_count) {
  check_features(options, node_count);
  check_counts(options);
  check_couplings(options);
  check_schedule(options);
  check_cuts(options);
  check_assignments(options.pins, "the pins", node_count);
  check_assignments(options.init, "the warm start's labels", node_count);
  check_pinned_communities(options);
}

void check_classify_options(const Options& options, std::uint64_t node_count) {
  for_each_option([&](auto field, const OptionInfo& info) {
    demand(info.serves_classify() || options.*field == Options().*field, info.name,
           " is an option of detect, and not of classify");
  });
  demand(options.pins.empty() && options.init.empty(),
         "classify takes no pins or warm start: give them as known labels");
  check_features(options, node_count);
}

void check_tracker_options(const Options& options) {
  demand(options.pins.empty() && options.features.empty() && options.group_sizes.empty(),
         "updates follow the edges alone, so they cannot go with pins, features or group sizes");
  demand(
      !options.j && !options.j_prime && !options.p_in && options.schedule == Schedule::sweep,
      "updates fit their own couplings, so they cannot go with given ones or the paper's schedule");
}

void check_cut_options(const Options& options) {
  demand(!options.level, "a cut takes no level: the earlier result has the labels of all levels");
  demand(options.pins.empty() && options.init.empty() && options.group_sizes.empty(),
         "a cut takes no pins, warm start or group sizes; they need a new search");
  demand(!options.j && !options.j_prime && !options.p_in && options.schedule == Schedule::sweep,
         "a cut takes no couplings and no other schedule; they need a new search");
}

}  // namespace pottsbp
