#include "io/formats/declared_nodes.hpp"

#include <algorithm>

#include "io/names/names_access.hpp"
#include "io/text.hpp"

namespace pottsbp::io {

NodeId DeclaredNodes::refer(std::string_view id, std::uint64_t line) {
  if (id.empty()) reading_.fail_at(line, "a node's id is missing or empty");
  const NodeId node = ids_.intern(id);
  if (node == undeclared_on_line_.size()) undeclared_on_line_.push_back(line);
  return node;
}

NodeId DeclaredNodes::declare(std::string_view id, std::uint64_t line) {
  const NodeId node = refer(id, line);
  if (undeclared_on_line_[node] == 0)
    reading_.fail_at(line, "a second node has the id {}", excerpt(id));
  undeclared_on_line_[node] = 0;
  return node;
}

void DeclaredNodes::set_label(NodeId node, std::string_view label) {
  if (label.empty()) return;
  if (labels_.size() <= node) labels_.resize(node + std::size_t{1});
  labels_[node] = label;
}

void DeclaredNodes::require_declarations() const {
  for (NodeId node = 0; node < ids_.size(); ++node) {
    if (const std::uint64_t line = undeclared_on_line_[node]) {
      reading_.fail_at(line, "the edge's node {} is not declared", excerpt(ids_[node]));
    }
  }
}

void DeclaredNodes::note_missing_declarations() {
  const auto missing = std::count_if(undeclared_on_line_.begin(), undeclared_on_line_.end(),
                                     [](std::uint64_t line) { return line != 0; });
  if (missing > 0)
    reading_.note("{} named only by edges", counted(missing, "node is", "nodes are"));
}

NodeNames DeclaredNodes::names_from_ids() const {
  return NamesAccess::from_distinct(ids_.strings());
}

NodeNames DeclaredNodes::names_from_labels() {
  if (labels_.empty()) return names_from_ids();
  labels_.resize(ids_.size());
  const auto label = [&](NodeId node) {
    return labels_[node].empty() ? std::string(ids_[node]) : labels_[node];
  };
  const std::optional<NodeNames> names = names_if_distinct(ids_.size(), label, reading_);
  return names ? *names : names_from_ids();
}

std::optional<NodeNames> names_if_distinct(NodeId count,
                                           const std::function<std::string(NodeId)>& label,
                                           Reading& reading) {
  NameTable names;
  for (NodeId node = 0; node < count; ++node) {
    reading.check_stop();
    if (names.insert(label(node))) continue;
    reading.note("nodes are named by their ids, since the label {} is repeated",
                 excerpt(label(node)));
    return std::nullopt;
  }
  reading.note("nodes are named by their labels");
  return NamesAccess::from_distinct(names.strings());
}

}  // namespace pottsbp::io
