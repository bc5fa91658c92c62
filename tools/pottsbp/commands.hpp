#pragma once

#include <memory>

#include "frontend/command.hpp"

namespace pottsbp::cli {

// The pottsbp command, with all of the subcommands below.
std::unique_ptr<Program> make_program();

void add_detect(Command& parent);
void add_update(Command& parent);
void add_classify(Command& parent);
void add_neighbors(Command& parent);
void add_info(Command& parent);
void add_convert(Command& parent);
void add_generate(Command& parent);
void add_score(Command& parent);
void add_topology(Command& parent);

}  // namespace pottsbp::cli
