#include "detect/driver.hpp"

#include <utility>

#include "detect/shaping.hpp"
#include "paper/driver.hpp"

namespace pottsbp {

Outcome find_groups(Context& context, const Request& request, Network network,
                    Resumption resumption) {
  Outcome best{std::move(network), {}};
  const Instance instance{context, request, best.network};
  if (request.schedule == Schedule::paper) {
    best.finding = follow_paper(instance);
    return best;
  }
  best.finding = search(instance, std::move(resumption));
  best = challenge_with_plain_model(context, request, std::move(best));
  best.finding = hold_split(instance, std::move(best.finding));
  best.finding = polish(instance, std::move(best.finding));
  return best;
}

}  // namespace pottsbp
