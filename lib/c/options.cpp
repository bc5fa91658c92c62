#include <array>
#include <charconv>
#include <cmath>
#include <optional>
#include <utility>
#include <vector>

#include "c/handles.hpp"
#include "detect/option_text.hpp"

namespace pottsbp::c {
namespace {

// Without `text`, the option gets its default.
void set_by_name(pottsbp_options& options, const std::string& name,
                 const std::optional<std::string>& text) {
  std::vector<std::string> names{"duplicates"};
  for_each_option([&](auto /*field*/, const OptionInfo& info) { names.emplace_back(info.name); });
  const char* place = "the name of an option";
  try {
    parse_word(name, names);
    place = name.c_str();
    if (name == names.front()) {
      options.duplicates =
          static_cast<Duplicates>(parse_word(text.value_or("auto"), words_for_duplicates()));
    }
    for_each_option([&](auto field, const OptionInfo& info) {
      if (info.name != name) return;
      if (text) return parse_option(info, *text, options.solving.*field);
      options.solving.*field = Options{}.*field;
    });
  } catch (const OptionError& error) {
    throw OptionError(std::string(place) + ": " + error.what());
  }
}

// The shortest that reads back exactly. Whole numbers that a double may have rounded get an
// exponent, with which no option takes them for whole.
std::string spelled(double value) {
  std::array<char, 32> digits{};
  const bool plain = value == std::trunc(value) && std::abs(value) < 0x1p53;
  const auto format = plain ? std::chars_format::fixed : std::chars_format::scientific;
  return {digits.data(), std::to_chars(digits.begin(), digits.end(), value, format).ptr};
}

pottsbp_code set_assignments(std::vector<Assignment> Options::*field, pottsbp_options* options,
                             std::uint64_t count, const NodeId* nodes,
                             const CommunityId* communities, pottsbp_error** error) {
  return guarded(error, [&] {
    required_array(nodes, count, "nodes");
    required_array(communities, count, "communities");
    std::vector<Assignment> assignments(count);
    for (std::uint64_t i = 0; i < count; ++i) assignments[i] = {nodes[i], communities[i]};
    required(options, "options").solving.*field = std::move(assignments);
  });
}

}  // namespace
}  // namespace pottsbp::c

using namespace pottsbp::c;

pottsbp_code pottsbp_options_new(pottsbp_options** options, pottsbp_error** error) {
  return create(options, "options", error, [] { return pottsbp_options{}; });
}

void pottsbp_options_free(pottsbp_options* options) { delete options; }

pottsbp_code pottsbp_options_set(pottsbp_options* options, const char* name, const char* value,
                                 pottsbp_error** error) {
  return guarded(error, [&] {
    set_by_name(required(options, "options"), &required(name, "name"),
                value != nullptr ? std::optional<std::string>(value) : std::nullopt);
  });
}

pottsbp_code pottsbp_options_set_number(pottsbp_options* options, const char* name, double value,
                                        pottsbp_error** error) {
  return guarded(error, [&] {
    set_by_name(required(options, "options"), &required(name, "name"), spelled(value));
  });
}

pottsbp_code pottsbp_options_set_pins(pottsbp_options* options, uint64_t count,
                                      const uint32_t* nodes, const uint32_t* communities,
                                      pottsbp_error** error) {
  return set_assignments(&pottsbp::Options::pins, options, count, nodes, communities, error);
}

pottsbp_code pottsbp_options_set_init(pottsbp_options* options, uint64_t count,
                                      const uint32_t* nodes, const uint32_t* communities,
                                      pottsbp_error** error) {
  return set_assignments(&pottsbp::Options::init, options, count, nodes, communities, error);
}

pottsbp_code pottsbp_options_set_features(pottsbp_options* options, uint32_t node_count,
                                          uint32_t column_count, const float* values,
                                          pottsbp_error** error) {
  return guarded(error, [&] {
    const auto all = required_array(values, std::uint64_t{node_count} * column_count, "values");
    required(options, "options").solving.features =
        column_count > 0 ? pottsbp::Features::from_dense(column_count, all) : pottsbp::Features();
  });
}

pottsbp_code pottsbp_options_set_sparse_features(pottsbp_options* options, uint32_t node_count,
                                                 uint32_t column_count, const uint64_t* offsets,
                                                 const uint32_t* columns, const float* values,
                                                 pottsbp_error** error) {
  return guarded(error, [&] {
    const auto rows = required_array(offsets, std::uint64_t{node_count} + 1, "offsets");
    const auto indices = required_array(columns, rows.back(), "columns");
    required(options, "options").solving.features = pottsbp::Features::from_csr(
        column_count, rows, indices, required_array(values, rows.back(), "values"));
  });
}

pottsbp_code pottsbp_options_set_progress(pottsbp_options* options,
                                          pottsbp_progress_function function, void* data,
                                          pottsbp_error** error) {
  return guarded(error, [&] {
    auto& progress = required(options, "options").solving.progress;
    progress = nullptr;
    if (function == nullptr) return;
    progress = [function, data](const pottsbp::Progress& now) {
      const std::string phase(now.phase);
      const pottsbp_progress plain{phase.c_str(), now.q, now.sweep, now.max_sweeps, now.residual};
      if (function(&plain, data) != 0) throw pottsbp::Cancelled();
    };
  });
}

pottsbp_code pottsbp_stop_new(pottsbp_stop** stop, pottsbp_error** error) {
  return create(stop, "stop", error, [] { return pottsbp_stop{}; });
}

void pottsbp_stop_free(pottsbp_stop* stop) { delete stop; }

void pottsbp_stop_request(pottsbp_stop* stop) {
  if (stop != nullptr) stop->source.request_stop();
}

pottsbp_code pottsbp_options_set_stop(pottsbp_options* options, const pottsbp_stop* stop,
                                      pottsbp_error** error) {
  return guarded(error, [&] {
    required(options, "options").solving.stop =
        stop != nullptr ? stop->source.get_token() : std::stop_token();
  });
}
