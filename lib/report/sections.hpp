#pragma once

#include <string>

#include "report/digest.hpp"

namespace pottsbp::report {

// Each returns the markup of one part of the page, or nothing when it has nothing to show.
std::string verdict(const Digest& digest);
std::string drawing(const Digest& digest);
std::string size_table(const Digest& digest);
std::string level_table(const Digest& digest);
std::string size_curve(const Digest& digest);
std::string density_matrix(const Digest& digest);
std::string confidence_histogram(const Digest& digest);
std::string least_certain_table(const Digest& digest);
std::string convergence_curve(const Digest& digest);
std::string run_table(const Digest& digest);

// The communities that size_table() lists. size_curve() shows them all when there are more.
constexpr std::size_t listed_limit = 12;

}  // namespace pottsbp::report
