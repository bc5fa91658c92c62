#include "io/formats/attribute_weights.hpp"

#include <utility>

#include "io/text.hpp"

namespace pottsbp::io {

void AttributeWeights::offer(std::string_view name, std::string_view value, std::uint64_t line,
                             bool nested) {
  const WeightName rating = rate_weight_name(name, reading_.options());
  const std::tuple rank(rating, !nested, is_exact_weight_name(name, reading_.options()));
  if (rating == WeightName::no || rank < rank_ || (rank == rank_ && name != name_)) return;
  if (rating != WeightName::certain && !parse_real(value)) return;
  if (rank > rank_) {
    store_.drop_weights();
    first_fault_ = nullptr;
  }
  rank_ = rank;
  name_ = name;
  if (first_fault_) return;
  try {
    weight_ = read_weight(value, reading_, line);
  } catch (const InputError&) {
    first_fault_ = std::current_exception();
  }
}

void AttributeWeights::add_edge(Edge edge) { store_.add(edge, std::exchange(weight_, {})); }

void AttributeWeights::finish() {
  if (first_fault_) std::rethrow_exception(first_fault_);
  if (!name_.empty()) reading_.note("weights from the attribute {}", excerpt(name_));
}

}  // namespace pottsbp::io
