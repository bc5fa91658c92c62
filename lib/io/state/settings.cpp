#include "io/state/settings.hpp"

#include <fmt/ranges.h>

#include <algorithm>
#include <utility>

#include "detect/check_options.hpp"
#include "detect/option_text.hpp"
#include "io/text.hpp"

namespace pottsbp::io {
namespace {

template <typename Value>
std::string spelled_value(const Value& value) {
  if constexpr (requires { value.has_value(); }) {
    return value ? spelled_value(*value) : "";
  } else if constexpr (std::is_enum_v<Value>) {
    return std::string(to_string(value));
  } else if constexpr (requires { value.size(); }) {
    return fmt::format("{}", fmt::join(value, ","));
  } else {
    return fmt::format("{}", value);
  }
}

// Calls visit(name, the switch).
template <typename Settings, typename Visit>
void for_each_switch(Settings& settings, const Visit& visit) {
  visit("bipartite", settings.reading.bipartite);
  visit("no_weights", settings.reading.no_weights);
  visit("numeric_names", settings.numeric_names);
}

// Calls visit(name, the column).
template <typename Settings, typename Visit>
void for_each_column(Settings& settings, const Visit& visit) {
  visit("source_column", settings.reading.source_column);
  visit("target_column", settings.reading.target_column);
  visit("weight_column", settings.reading.weight_column);
}

bool set_by_name(StateSettings& settings, std::string_view name, const std::string& value) {
  bool known = name == "duplicates";
  if (known)
    settings.reading.duplicates =
        static_cast<Duplicates>(parse_word(value, words_for_duplicates()));
  for_each_switch(settings, [&](std::string_view own, bool& target) {
    if (own == name) parse_option({}, value, target);
    known = known || own == name;
  });
  for_each_column(settings, [&](std::string_view own, std::string& target) {
    if (own == name) target = value;
    known = known || own == name;
  });
  for_each_option([&](auto field, const OptionInfo& info) {
    if (info.name != name || info.per_rank) return;
    parse_option(info, value, settings.options.*field);
    known = true;
  });
  return known;
}

}  // namespace

std::string settings_text(const StateSettings& settings) {
  std::string text;
  for_each_option([&](auto field, const OptionInfo& info) {
    if (settings.options.*field == Options().*field) return;
    const bool finest = info.name == "level" && settings.options.level == finest_level;
    text += fmt::format("{} {}\n", info.name,
                        finest ? "finest" : spelled_value(settings.options.*field));
  });
  if (const Duplicates rule = settings.reading.duplicates; rule != Duplicates::automatic)
    text +=
        fmt::format("duplicates {}\n", words_for_duplicates().at(static_cast<std::size_t>(rule)));
  for_each_switch(settings, [&](std::string_view name, bool value) {
    if (value) text += fmt::format("{} true\n", name);
  });
  for_each_column(settings, [&](std::string_view name, const std::string& column) {
    if (contains(column, "\n"))
      throw OptionError(fmt::format("the {} has a line break in its name: give its number", name));
    if (!column.empty()) text += fmt::format("{} {}\n", name, column);
  });
  return text;
}

StateSettings parse_settings(std::string_view text, const Reading& reading) {
  StateSettings settings;
  try {
    while (!text.empty()) {
      const std::string_view line = text.substr(0, text.find('\n'));
      text.remove_prefix(std::min(line.size() + 1, text.size()));
      const std::string_view name = line.substr(0, line.find(' '));
      if (!set_by_name(settings, name,
                       std::string(line.substr(std::min(name.size() + 1, line.size())))))
        reading.fail("it has the option {}, which this release of pottsbp does not know",
                     excerpt(name));
    }
    check_options(settings.options, 0);
    check_tracker_options(settings.options);
  } catch (const OptionError& error) {
    reading.fail("its options are not valid: {}", error.what());
  }
  return settings;
}

}  // namespace pottsbp::io
