#include <utility>
#include <vector>

#include "call.hpp"
#include "result.hpp"
#include "routines.hpp"
#include "vectors.hpp"

namespace pottsbp::r {
namespace {

cpp11::sexp last_changes(const pottsbp_tracker* tracker) {
  using cpp11::writable::integers, cpp11::writable::list, cpp11::writable::strings;
  using Row = pottsbp_change;
  const std::vector<Row> rows = records_of(tracker, pottsbp_tracker_change);
  const auto community = [](const Row& row) { return from_one(row.community); };
  const auto others = [](const Row& row) { return from_one({row.others, row.other_count}); };
  return named_list({
      "level"_nm = column_of<integers>(rows, &Row::level),
      "community"_nm = column_of<integers>(rows, community),
      "change"_nm = column_of<strings>(rows, &Row::kind),
      "size"_nm = column_of<integers>(rows, &Row::size),
      "joined"_nm = column_of<integers>(rows, &Row::joined),
      "left"_nm = column_of<integers>(rows, &Row::left),
      "others"_nm = column_of<list>(rows, others),
  });
}

// Ctrl-C may come when the update is made already. The record must then follow it all the same.
cpp11::sexp run_update(const Call& call, SEXP tracker, SEXP record, const Step& update) {
  bool updated = false;
  try {
    call.run([&](pottsbp_error** error) {
      const pottsbp_code code = update(error);
      updated = code == POTTSBP_OK;
      return code;
    });
  } catch (...) {
    if (updated) R_SetExternalPtrProtected(tracker, record);
    throw;
  }
  R_SetExternalPtrProtected(tracker, record);
  return last_changes(from_pointer<pottsbp_tracker>(tracker));
}

}  // namespace

cpp11::sexp start_tracker(SEXP graph, SEXP record, SEXP settings) {
  const Call call(settings);
  const auto* const whole = from_pointer<pottsbp_graph>(graph);
  const auto result = search(call, whole);
  const cpp11::sexp tracker = to_pointer(call.make<pottsbp_tracker>([&](auto made, auto error) {
    return pottsbp_tracker_new(whole, result.get(), call.options(), made, error);
  }));
  R_SetExternalPtrProtected(tracker, record);
  return named_list({"pointer"_nm = tracker, "summary"_nm = pottsbp_result_summary(result.get())});
}

cpp11::sexp tracker_record(SEXP tracker) {
  const bool alive = from_pointer<pottsbp_tracker>(tracker) != nullptr;
  return alive ? R_ExternalPtrProtected(tracker) : R_NilValue;
}

cpp11::sexp update_by_edges(SEXP tracker, SEXP batch, SEXP record, SEXP settings) {
  const Call call(settings);
  auto* const handle = from_pointer<pottsbp_tracker>(tracker);
  const cpp11::list parts(batch);
  const auto new_nodes = cpp11::as_cpp<std::uint32_t>(parts["new_nodes"]);
  const EdgeColumns added(parts["added"]);
  const EdgeColumns removed(parts["removed"]);
  return run_update(call, tracker, record, [&](pottsbp_error** error) {
    return pottsbp_tracker_update(handle, new_nodes, added.sources.size(), added.sources.data(),
                                  added.targets.data(), added.weights, removed.sources.size(),
                                  removed.sources.data(), removed.targets.data(), call.options(),
                                  error);
  });
}

cpp11::sexp update_to_graph(SEXP tracker, SEXP graph, SEXP earlier, SEXP record, SEXP settings) {
  const Call call(settings);
  auto* const handle = from_pointer<pottsbp_tracker>(tracker);
  const auto* const whole = from_pointer<pottsbp_graph>(graph);
  const auto earlier_ids = from_zero(earlier);
  return run_update(call, tracker, record, [&](pottsbp_error** error) {
    return pottsbp_tracker_update_to(handle, whole, earlier_ids.data(), call.options(), error);
  });
}

cpp11::sexp tracked_result(SEXP tracker, SEXP settings) {
  const Call call(settings);
  const auto* const handle = from_pointer<pottsbp_tracker>(tracker);
  const auto graph = call.make<pottsbp_graph>(
      [&](auto made, auto error) { return pottsbp_tracker_graph(handle, made, error); });
  const auto result = call.make<pottsbp_result>([&](auto made, auto error) {
    return pottsbp_tracker_result(handle, call.options(), made, error);
  });
  return describe_result(call, graph.get(), result.get());
}

}  // namespace pottsbp::r
