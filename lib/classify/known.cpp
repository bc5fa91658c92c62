#include "classify/known.hpp"

#include <algorithm>
#include <string>
#include <utility>

#include "core/side_tuning.hpp"
#include "machine/random.hpp"

namespace pottsbp {
namespace {

[[noreturn]] void refuse_known(const KnownLabel& known, const std::string& cause) {
  throw InputError("the known node " + std::to_string(known.node) + " " + cause);
}

// In the order of the nodes, without repeats.
std::vector<KnownLabel> checked_labels(std::span<const KnownLabel> given, NodeId nodes) {
  if (given.empty()) throw InputError("no label is known");
  std::vector<KnownLabel> labels(given.begin(), given.end());
  std::ranges::stable_sort(labels, {}, &KnownLabel::node);
  for (const KnownLabel& known : labels) {
    if (known.node >= nodes)
      refuse_known(known, "is not among the graph's " + std::to_string(nodes) + " nodes");
    if (known.label == no_class) refuse_known(known, "has the label no_class");
    if (!(known.probability >= 0 && known.probability <= 1))
      refuse_known(known, "has a probability outside [0, 1]");
  }
  const auto repeats = [](const KnownLabel& one, const KnownLabel& other) {
    if (one.node != other.node) return false;
    if (one.label != other.label) {
      refuse_known(one, "has two labels, " + std::to_string(one.label) + " and " +
                            std::to_string(other.label));
    }
    if (one.probability != other.probability) refuse_known(one, "has two probabilities");
    return true;
  };
  labels.erase(std::unique(labels.begin(), labels.end(), repeats), labels.end());
  return labels;
}

}  // namespace

KnownNodes::KnownNodes(std::span<const KnownLabel> given, NodeId nodes, std::uint64_t seed) {
  std::vector<KnownLabel> labels = checked_labels(given, nodes);
  for (const KnownLabel& known : labels) numbers.push_back(known.label);
  std::ranges::sort(numbers);
  numbers.erase(std::unique(numbers.begin(), numbers.end()), numbers.end());
  Random(seed).shuffle(std::span(labels));
  std::vector<std::uint32_t> sizes(numbers.size());
  for (const KnownLabel& known : labels) {
    const auto label = static_cast<std::uint32_t>(std::ranges::lower_bound(numbers, known.label) -
                                                  numbers.begin());
    // The classes begin at different folds, so that these are even.
    const auto fold = static_cast<std::uint32_t>((label + sizes[label]++) % tuning::folds);
    sources.push_back({known.node, label, static_cast<float>(known.probability), fold});
  }
  for (Source& source : sources) {
    if (sizes[source.label] == 1) source.fold = Source::never_held_out;
  }
}

}  // namespace pottsbp
