#pragma once

#include <optional>

#include "detect/answer.hpp"
#include "pottsbp/options.hpp"

namespace pottsbp {

// The warm start as an answer, with the marginals of `found` where the two agree, and even odds
// between them elsewhere. Empty if they are the same, or if the start lacks a node or breaks a
// limit of the options.
std::optional<Answer> answer_of_start(const Options& options, const Result& found);

}  // namespace pottsbp
