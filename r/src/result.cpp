#include "result.hpp"

#include <vector>

#include "call.hpp"
#include "routines.hpp"
#include "vectors.hpp"

namespace pottsbp::r {
namespace {

cpp11::sexp labels_by_level(const pottsbp_result* result) {
  std::vector<std::uint32_t> labels(pottsbp_result_node_count(result));
  cpp11::writable::list levels(R_xlen_t{pottsbp_result_level_count(result)});
  for (std::uint32_t level = 1; level <= levels.size(); ++level) {
    check([&](pottsbp_error** error) {
      return pottsbp_result_level_labels(result, level, labels.data(), error);
    });
    levels[R_xlen_t{level - 1}] = from_one(labels);
  }
  return static_cast<SEXP>(levels);
}

cpp11::sexp table_of(const pottsbp_communities* communities) {
  using cpp11::writable::doubles, cpp11::writable::integers, cpp11::writable::list;
  using Row = pottsbp_community;
  const std::vector<Row> rows = records_of(communities, pottsbp_communities_at);
  const auto central = [](const Row& row) {
    return from_one({row.central_members, row.central_member_count});
  };
  return named_list({
      "community"_nm =
          column_of<integers>(rows, [](const Row& row) { return from_one(row.number); }),
      "size"_nm = column_of<integers>(rows, &Row::size),
      "inner_weight"_nm = column_of<doubles>(rows, &Row::inner_weight),
      "cut_weight"_nm = column_of<doubles>(rows, &Row::cut_weight),
      "density"_nm = column_of<doubles>(rows, &Row::density),
      "conductance"_nm = column_of<doubles>(rows, &Row::conductance),
      "mean_confidence"_nm = column_of<doubles>(rows, &Row::mean_confidence),
      "parent"_nm = column_of<integers>(rows, [](const Row& row) { return from_one(row.parent); }),
      "central_members"_nm = column_of<list>(rows, central),
  });
}

}  // namespace

Owned<pottsbp_result> search(const Call& call, const pottsbp_graph* graph) {
  return call.make<pottsbp_result>([&](auto result, auto error) {
    return pottsbp_detect(graph, call.options(), result, error);
  });
}

cpp11::sexp describe_result(const Call& call, const pottsbp_graph* graph,
                            const pottsbp_result* result) {
  const auto communities = call.make<pottsbp_communities>([&](auto table, auto error) {
    return pottsbp_describe_communities(graph, result, 0, call.options(), table, error);
  });
  const std::size_t nodes = pottsbp_result_node_count(result);
  return named_list({"labels"_nm = from_one({pottsbp_result_labels(result), nodes}),
                     "confidence"_nm = to_doubles({pottsbp_result_confidence(result), nodes}),
                     "levels"_nm = labels_by_level(result),
                     "table"_nm = table_of(communities.get()),
                     "summary"_nm = pottsbp_result_summary(result)});
}

cpp11::sexp find_communities(SEXP graph, SEXP settings) {
  const Call call(settings);
  const auto* const whole = from_pointer<pottsbp_graph>(graph);
  return describe_result(call, whole, search(call, whole).get());
}

}  // namespace pottsbp::r
