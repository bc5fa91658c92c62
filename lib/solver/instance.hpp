#pragma once

#include "core/context.hpp"
#include "core/request.hpp"
#include "kernel/dispatch.hpp"
#include "model/network.hpp"

namespace pottsbp {

// One request, on one graph as one model sees it. It owns nothing, so a step that needs another
// request or model makes another instance.
struct Instance {
  Context& context;
  const Request& request;
  const Network& network;

  [[nodiscard]] const kernel::Table& kernels() const { return kernel::table_for(request.simd); }
};

}  // namespace pottsbp
