#include "mpi/options.hpp"

#include <algorithm>
#include <bit>
#include <initializer_list>
#include <string>
#include <type_traits>

#include "core/sharing.hpp"
#include "detect/check_options.hpp"
#include "detect/option_table.hpp"
#include "kernel/dispatch.hpp"
#include "machine/random.hpp"
#include "machine/workers.hpp"
#include "pottsbp/error.hpp"

namespace pottsbp::mpi {
namespace {

void refuse_if(bool given, const std::string& option, const std::string& reason) {
  if (given) throw OptionError(option + " is not supported across ranks: " + reason);
}

void refuse_unsupported(const Options& options) {
  for_each_option([&](auto field, const OptionInfo& info) {
    std::string name(info.name);
    if constexpr (std::is_enum_v<std::remove_cvref_t<decltype(options.*field)>>) {
      name.append(" ").append(to_string(options.*field));
    }
    refuse_if(!info.needs_one_machine.empty() && options.*field != Options().*field, name,
              std::string(info.needs_one_machine));
  });
  refuse_if(!options.features.empty(), "Options::features", "run on one machine");
  refuse_if(!options.pins.empty(), "Options::pins", "give them in GraphPart::pins");
  refuse_if(!options.init.empty(), "Options::init", "give it in GraphPart::init");
}

std::uint64_t fold_words(std::uint64_t hash, std::initializer_list<std::uint64_t> words) {
  for (const std::uint64_t word : words) hash = mix_bits(hash + word + 1);
  return hash;
}

std::uint64_t word_of(std::optional<double> value) {
  return value ? std::bit_cast<std::uint64_t>(*value) : ~std::uint64_t{0};
}

template <typename Value>
std::uint64_t fold_value(std::uint64_t hash, const Value& value) {
  if constexpr (requires { value.has_value(); }) {
    return value ? fold_value(hash + 1, *value) : fold_words(hash, {0});
  } else if constexpr (requires { value.size(); }) {
    for (const auto& item : value) hash = fold_value(hash, item);
    return hash;
  } else if constexpr (std::is_floating_point_v<Value>) {
    return fold_words(hash, {word_of(value)});
  } else {
    return fold_words(hash, {static_cast<std::uint64_t>(value)});
  }
}

std::uint64_t hash_of_all(const Options& options) {
  std::uint64_t hash = 0;
  for_each_option([&](auto field, const OptionInfo& info) {
    if (!info.per_rank) hash = fold_value(hash, options.*field);
  });
  return hash;
}

}  // namespace

std::uint64_t hash_of_model(const Options& options) {
  std::uint64_t hash =
      fold_words(0, {options.q.value_or(0), options.max_q.value_or(0),
                     options.model == Model::uniform ? 1U : 0U,
                     options.method == Method::mean_field ? 1U : 0U, word_of(options.j),
                     word_of(options.j_prime), word_of(options.p_in), word_of(options.p_out)});
  for (const double size : options.group_sizes) hash = fold_words(hash, {word_of(size)});
  return hash;
}

void refuse_what_needs_positions(const Options& options) {
  const std::string reason =
      "the graph has more than " + std::to_string(Sharing::most_positions) + " nodes";
  const std::string too_many = " above " + std::to_string(kernel::max_width);
  refuse_if(!options.init.empty(), "init", reason);
  refuse_if(options.resolution.has_value(), "resolution", reason);
  refuse_if(options.level.has_value(), "level", reason);
  refuse_if(options.max_size.has_value(), "max_size", reason);
  refuse_if(options.q > kernel::max_width, "q" + too_many, reason);
  refuse_if(!options.q && options.max_q > kernel::max_width, "max_q" + too_many, reason);
  refuse_if(options.group_sizes.size() > kernel::max_width, "a count of group_sizes" + too_many,
            reason);
  const auto is_past_width = [](Assignment pin) { return pin.community >= kernel::max_width; };
  refuse_if(std::ranges::any_of(options.pins, is_past_width), "a pinned community" + too_many,
            reason);
}

Options agree_on_options(Communicator& comm, Options options) {
  refuse_unsupported(options);
  check_options(options, 0);
  const std::vector<std::uint64_t> hashes = comm.gather(hash_of_all(options));
  if (hashes[comm.rank()] != hashes[0]) {
    throw OptionError("rank " + std::to_string(comm.rank()) + " has other options than rank 0");
  }
  const auto [narrowest, widest] =
      std::ranges::minmax(comm.gather(kernel::choose_simd(options.simd)));
  if (narrowest != widest) options.simd = narrowest;
  const std::uint32_t sharing = comm.ranks_on_same_cpus();
  if (!options.threads) {
    options.threads = std::max(Workers(std::nullopt, Numa::off).thread_count() / sharing, 1U);
  }
  return options;
}

}  // namespace pottsbp::mpi
