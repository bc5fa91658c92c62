#include <algorithm>

#include "io/output/rows.hpp"
#include "io/text.hpp"

namespace pottsbp {
namespace {

class ClassTable {
 public:
  ClassTable(OutputFile& file, const NodeNames& names, const NodeNames& class_names,
             std::string_view third_column)
      : names_(names), class_names_(class_names), delimiter_(io::delimiter_for(file)) {
    file.write(std::string("node") + delimiter_ + "label" + delimiter_ + std::string(third_column) +
               '\n');
  }

  void append_row(std::string& text, NodeId node, std::uint32_t label, float probability) const {
    const io::Quoting quoting = delimiter_ == ',' ? io::Quoting::csv : io::Quoting::tsv;
    if (label != no_class && label >= class_names_.size())
      throw OptionError("the class " + std::to_string(label) + " has no name");
    io::append_name(text, names_, node, quoting);
    text += delimiter_;
    if (label != no_class) io::append_name(text, class_names_, label, quoting);
    io::append_real(text += delimiter_, probability);
    text += '\n';
  }

 private:
  const NodeNames& names_;
  const NodeNames& class_names_;
  char delimiter_;
};

}  // namespace

void write_classes(OutputFile& file, const NodeNames& names, const NodeNames& class_names,
                   const Classification& result) {
  io::require_node_count(names, result.labels.size(), "Classification::labels");
  io::require_node_count(names, result.confidence.size(), "Classification::confidence");
  const ClassTable table(file, names, class_names, "confidence");
  io::write_by_node(file, names.size(), {}, [&](std::string& text, NodeId node) {
    table.append_row(text, node, result.labels[node], result.confidence[node]);
  });
}

void write_class_marginals(OutputFile& file, const NodeNames& names, const NodeNames& class_names,
                           const Classification& result) {
  const Marginals& marginals = result.marginals;
  io::require_node_count(names, std::max<std::size_t>(marginals.offsets.size(), 1) - 1,
                         "Classification::marginals");
  const ClassTable table(file, names, class_names, "probability");
  io::write_by_node(file, names.size(), marginals.offsets, [&](std::string& text, NodeId node) {
    for (auto entry = marginals.offsets[node]; entry < marginals.offsets[node + 1]; ++entry)
      table.append_row(text, node, marginals.communities.at(entry),
                       marginals.probabilities.at(entry));
  });
}

}  // namespace pottsbp
