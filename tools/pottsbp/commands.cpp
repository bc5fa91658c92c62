#include "commands.hpp"

namespace pottsbp::cli {

std::unique_ptr<Program> make_program() {
  auto program = std::make_unique<Program>(
      "pottsbp",
      "Find the communities of a graph by belief propagation on a Potts model. Each command has "
      "its own --help. The exit code is 0 with a result, 1 for bad input or I/O, and 2 for bad "
      "usage.");
  Command root = program->root();
  root.examples(
      "pottsbp detect edges.txt -o labels.tsv --report report.html\n"
      "pottsbp generate planted -o graph.txt --labels truth.tsv\n"
      "pottsbp detect graph.txt -q 4 | pottsbp score - truth.tsv");
  add_detect(root);
  add_update(root);
  add_classify(root);
  add_neighbors(root);
  add_info(root);
  add_convert(root);
  add_generate(root);
  add_score(root);
  add_topology(root);
  return program;
}

}  // namespace pottsbp::cli
