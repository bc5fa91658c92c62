#include <array>

#include "pottsbp/options.hpp"
#include "pottsbp/result.hpp"

namespace pottsbp {
namespace {

template <typename Enum, typename... Names>
std::string_view name_in(Enum value, Names... names) {
  const std::array<std::string_view, sizeof...(Names)> all{names...};
  const auto index = static_cast<std::size_t>(value);
  return index < all.size() ? all[index] : "unknown";
}

}  // namespace

std::string_view to_string(Model model) {
  return name_in(model, "auto", "degree-corrected", "uniform");
}
std::string_view to_string(Method method) { return name_in(method, "bp", "mean-field"); }
std::string_view to_string(Schedule schedule) { return name_in(schedule, "sweep", "paper"); }
std::string_view to_string(Simd simd) {
  return name_in(simd, "auto", "sse2", "avx2", "avx512", "neon");
}
std::string_view to_string(Numa numa) { return name_in(numa, "auto", "interleave", "off"); }
std::string_view to_string(Status status) {
  return name_in(status, "converged", "not_converged", "no_structure");
}
std::string_view to_string(SearchPlan plan) {
  return name_in(plan, "none", "tree-like", "faint", "blocks", "clustered");
}
std::string_view to_string(Start start) { return name_in(start, "random", "multilevel", "warm"); }

}  // namespace pottsbp
