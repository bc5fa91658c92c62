#include <algorithm>

#include "io/output/node_columns.hpp"
#include "io/output/write_result.hpp"
#include "io/text.hpp"

namespace pottsbp {
namespace io {
namespace {

class ClassTable {
 public:
  ClassTable(OutputFile& file, const NodeNames& names, const NodeNames& class_names,
             std::string_view third_column, bool sides)
      : delimiter_(delimiter_for(file)),
        nodes_(names, delimiter_, sides),
        class_names_(class_names) {
    file.write(nodes_.header(fmt::format("{0}label{0}{1}", delimiter_, third_column)));
  }

  void append_row(std::string& text, NodeId node, std::uint32_t label, float probability) const {
    if (label != no_class && label >= class_names_.size())
      throw OptionError("the class " + std::to_string(label) + " has no name");
    nodes_.begin_row(text, node);
    text += delimiter_;
    if (label != no_class) append_name(text, class_names_, label, nodes_.quoting());
    append_real(text += delimiter_, probability);
    nodes_.end_row(text, node);
  }

 private:
  char delimiter_;
  NodeColumns nodes_;
  const NodeNames& class_names_;
};

}  // namespace

void write_classes(OutputFile& file, const NodeNames& names, const NodeNames& class_names,
                   const Classification& result, bool sides) {
  require_node_count(names, result.labels.size(), "Classification::labels");
  require_node_count(names, result.confidence.size(), "Classification::confidence");
  const ClassTable table(file, names, class_names, "confidence", sides);
  write_by_node(file, names.size(), {}, [&](std::string& text, NodeId node) {
    table.append_row(text, node, result.labels[node], result.confidence[node]);
  });
}

void write_class_marginals(OutputFile& file, const NodeNames& names, const NodeNames& class_names,
                           const Classification& result, bool sides) {
  const Marginals& marginals = result.marginals;
  require_node_count(names, std::max<std::size_t>(marginals.offsets.size(), 1) - 1,
                     "Classification::marginals");
  const ClassTable table(file, names, class_names, "probability", sides);
  write_by_node(file, names.size(), marginals.offsets, [&](std::string& text, NodeId node) {
    for (auto entry = marginals.offsets[node]; entry < marginals.offsets[node + 1]; ++entry)
      table.append_row(text, node, marginals.communities.at(entry),
                       marginals.probabilities.at(entry));
  });
}

}  // namespace io

void write_classes(OutputFile& file, const NodeNames& names, const NodeNames& class_names,
                   const Classification& result) {
  io::write_classes(file, names, class_names, result, false);
}

void write_class_marginals(OutputFile& file, const NodeNames& names, const NodeNames& class_names,
                           const Classification& result) {
  io::write_class_marginals(file, names, class_names, result, false);
}

}  // namespace pottsbp
