#include "io/formats/attribute_weights.hpp"

#include <utility>

#include "io/text.hpp"

namespace pottsbp::io {

void AttributeWeights::offer(std::string_view name, std::string_view value, std::uint64_t line) {
  const WeightName rating = rate_weight_name(name, reading_.options());
  if (rating == WeightName::no || rating < rating_ || (rating == rating_ && name != name_)) return;
  if (rating != WeightName::certain && !parse_real(value)) return;
  if (rating > rating_) store_.drop_weights();
  rating_ = rating;
  name_ = name;
  weight_ = read_weight(value, reading_, line);
}

void AttributeWeights::add_edge(Edge edge) { store_.add(edge, std::exchange(weight_, {})); }

void AttributeWeights::add_note() {
  if (!name_.empty()) reading_.note("weights from the attribute {}", excerpt(name_));
}

}  // namespace pottsbp::io
