#pragma once

#include "core/context.hpp"
#include "core/request.hpp"
#include "kernel/dispatch.hpp"
#include "model/network.hpp"
#include "pottsbp/result.hpp"

namespace pottsbp {

// One request, on one graph as one model sees it. It owns nothing, so a step that needs another
// request or model makes another instance.
struct Instance {
  Context& context;
  const Request& request;
  const Network& network;
  SearchPlan plan = SearchPlan::blocks;

  // On such a graph BP only moves borders between groups that have no true place.
  [[nodiscard]] bool clustered() const { return plan == SearchPlan::clustered; }

  // For rows of so many floats.
  [[nodiscard]] Simd simd(std::uint32_t width) const {
    return width < kernel::wide_row ? request.narrow_simd : request.simd;
  }
  [[nodiscard]] const kernel::Table& kernels(std::uint32_t width) const {
    return kernel::table_for(simd(width));
  }
};

}  // namespace pottsbp
