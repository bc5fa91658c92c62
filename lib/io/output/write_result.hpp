#pragma once

#include "pottsbp/io.hpp"

// The public writers of results. With `sides`, each row ends with its node's side and original id,
// and the names must have passed require_sides().

namespace pottsbp::io {

void write_labels(OutputFile& file, const Graph& graph, const NodeNames& names,
                  const Result& result, bool sides);
void write_marginals(OutputFile& file, const NodeNames& names, const Result& result, bool sides);
void write_levels(OutputFile& file, const NodeNames& names, const Result& result, bool sides);
void write_classes(OutputFile& file, const NodeNames& names, const NodeNames& class_names,
                   const Classification& result, bool sides);
void write_class_marginals(OutputFile& file, const NodeNames& names, const NodeNames& class_names,
                           const Classification& result, bool sides);

}  // namespace pottsbp::io
