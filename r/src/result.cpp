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

}  // namespace

cpp11::sexp find_communities(SEXP graph, SEXP settings) {
  const Call call(settings);
  const auto* const whole = from_pointer<pottsbp_graph>(graph);
  const auto owned = call.make<pottsbp_result>([&](auto result, auto error) {
    return pottsbp_detect(whole, call.options(), result, error);
  });
  const pottsbp_result* result = owned.get();
  const std::size_t nodes = pottsbp_result_node_count(result);
  return named_list({"labels"_nm = from_one({pottsbp_result_labels(result), nodes}),
                     "confidence"_nm = to_doubles({pottsbp_result_confidence(result), nodes}),
                     "levels"_nm = labels_by_level(result),
                     "summary"_nm = pottsbp_result_summary(result)});
}

}  // namespace pottsbp::r
