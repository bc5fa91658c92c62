// Where much has changed, the search of detect() proposes new communities.
#pragma once

#include <optional>
#include <span>
#include <vector>

#include "machine/workers.hpp"
#include "track/area_search.hpp"

namespace pottsbp::track {

// Starts the threads when they are first needed, since most updates need none.
class LazyWorkers {
 public:
  explicit LazyWorkers(std::optional<std::uint32_t> threads) : threads_(threads) {}

  Workers& get() { return workers_ ? *workers_ : workers_.emplace(threads_, Numa::off); }

 private:
  std::optional<std::uint32_t> threads_;
  std::optional<Workers> workers_;
};

// The sets of worn communities that are linked, with such of their neighbours as have changed too.
// A search that lacks those would misplace the nodes that belong with them.
std::vector<Area> worn_areas(Workspace& work, std::vector<Slot> worn);

// Searches each area as a graph of its own. What is found replaces its communities, and the levels
// below them, if it is clearly better. Returns those that stay although their search divides them.
std::vector<Slot> search_areas(Workspace& work, std::vector<Area> areas, LazyWorkers& workers);

}  // namespace pottsbp::track
