#pragma once

// What the opaque types of pottsbp.h hold, and the guard that each fallible function runs under.

#include <span>
#include <stop_token>
#include <string>

#include "pottsbp/detect.hpp"
#include "pottsbp/pottsbp.h"
#include "pottsbp/tracker.hpp"

struct pottsbp_error {
  std::string message;
};

struct pottsbp_options {
  pottsbp::Options solving;
  pottsbp::Duplicates duplicates = pottsbp::Duplicates::automatic;
};

struct pottsbp_stop {
  std::stop_source source;
};

struct pottsbp_graph {
  pottsbp::Graph graph;
  double build_seconds = 0;
};

struct pottsbp_result {
  pottsbp::Result result;
  std::string summary;
};

struct pottsbp_tracker {
  pottsbp::Tracker tracker;
  std::vector<pottsbp::Change> changes{};  // Of the last update.
  std::vector<pottsbp_change> rows{};      // They point into those.
};

namespace pottsbp::c {

struct NullArgument {
  const char* name;
};

template <typename T>
T& required(T* pointer, const char* name) {
  if (pointer == nullptr) throw NullArgument{name};
  return *pointer;
}

template <typename T>
std::span<T> required_array(T* items, std::uint64_t count, const char* name) {
  // No machine has such an array: a negative number was taken for a count.
  constexpr std::uint64_t most_items = std::uint64_t{1} << 48;
  if (count > most_items) {
    throw InputError(std::string(name) + " cannot have " + std::to_string(count) + " items");
  }
  return count == 0 ? std::span<T>() : std::span<T>(&required(items, name), count);
}

// Inside a handler: turns the current exception into a code and an error.
pottsbp_code report_exception(pottsbp_error** error) noexcept;

template <typename Work>
pottsbp_code guarded(pottsbp_error** error, const Work& work) noexcept {
  if (error != nullptr) *error = nullptr;
  try {
    work();
    return POTTSBP_OK;
  } catch (...) {
    return report_exception(error);
  }
}

// Sets *handle to a new copy of what `make` returns.
template <typename Handle, typename Make>
pottsbp_code create(Handle** handle, const char* name, pottsbp_error** error,
                    const Make& make) noexcept {
  return guarded(error, [&] {
    required(handle, name) = nullptr;
    *handle = new Handle(make());
  });
}

// 0 stands for the level of the labels.
inline std::optional<std::uint32_t> given_level(std::uint32_t level) {
  return level != 0 ? std::optional(level) : std::nullopt;
}

inline pottsbp_options or_defaults(const pottsbp_options* options) {
  return options != nullptr ? *options : pottsbp_options{};
}

}  // namespace pottsbp::c
