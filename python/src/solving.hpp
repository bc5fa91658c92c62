// What detect() and classify() share.
#pragma once

#include "bindings.hpp"
#include "call.hpp"
#include "pottsbp/options.hpp"

namespace pottsbp::python {

template <class Solve>
auto run_solver(Options options, nb::handle progress, const Solve& solve) {
  Call call;
  options.stop = call.stop();
  options.threads = usable_threads(options.threads);
  if (!progress.is_none()) {
    options.progress = [&](const Progress& now) {
      call.call_back([&] { progress(now.phase, now.q, now.sweep, now.max_sweeps, now.residual); });
    };
  }
  decltype(solve(options)) result;
  call.run([&] { result = solve(options); });
  return result;
}

// The array shares the vector's memory, and keeps the result alive.
template <class Owner, class Select>
void bind_array(nb::class_<Owner>& type, const char* name, Select select) {
  type.def_prop_ro(name, [select](Owner& self) {
    auto& values = select(self);
    using Value = typename std::remove_reference_t<decltype(values)>::value_type;
    return nb::ndarray<nb::numpy, Value, nb::ndim<1>>(values.data(), {values.size()});
  });
}

template <class Owner>
void bind_node_arrays(nb::class_<Owner>& type) {
  bind_array(
      type, "labels", [](Owner & r) -> auto& { return r.labels; });
  bind_array(
      type, "confidence", [](Owner & r) -> auto& { return r.confidence; });
  bind_array(
      type, "offsets", [](Owner & r) -> auto& { return r.marginals.offsets; });
  bind_array(
      type, "communities", [](Owner & r) -> auto& { return r.marginals.communities; });
  bind_array(
      type, "probabilities", [](Owner & r) -> auto& { return r.marginals.probabilities; });
}

}  // namespace pottsbp::python
